import { HALO_WIDTH, type Device, type Path, type TextRun } from './device.ts';

function path2d({ lines, circles }: Path): Path2D {
  const path = new Path2D();
  for (const line of lines)
    for (let i = 0; i < line.length; i += 2) path[i ? 'lineTo' : 'moveTo'](line[i], line[i + 1]);
  for (const [x, y, radius] of circles) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }
  return path;
}

export const PAGE_FONT = "'Inter Variable', system-ui, sans-serif";

/** The context has been scaled by `ratio`, its pixels to a CSS pixel. */
export function canvasDevice(context: CanvasRenderingContext2D, ratio: number, family = PAGE_FONT): Device {
  const snapped = (pixels: number): number => Math.round(pixels * ratio) / ratio;
  Object.assign(context, { lineJoin: 'round', lineCap: 'round' });
  return {
    // On whole pixels, so that rules and bars stay crisp.
    fillRect({ x, y, width, height }, colour) {
      context.fillStyle = colour;
      context.fillRect(
        snapped(x),
        snapped(y),
        Math.max(snapped(x + width) - snapped(x), 1 / ratio),
        Math.max(snapped(y + height) - snapped(y), 1 / ratio),
      );
    },
    fill: (path, fillStyle) => Object.assign(context, { fillStyle }).fill(path2d(path)),
    stroke: (path, strokeStyle, lineWidth) => Object.assign(context, { strokeStyle, lineWidth }).stroke(path2d(path)),
    text(runs, x, y, { align, angle, colour, weight, halo }) {
      const fontOf = ({ size }: TextRun): string => `${weight} ${size}px ${family}`;
      const widths = runs.map((run) => measure(run.text, fontOf(run)));
      let start = -align * widths.reduce((total, width) => total + width, 0);
      context.save();
      context.translate(x, y);
      context.rotate(angle);
      Object.assign(context, { fillStyle: colour, strokeStyle: halo, lineWidth: HALO_WIDTH });
      runs.forEach((run, i) => {
        context.font = fontOf(run);
        if (halo) context.strokeText(run.text, start, run.baseline);
        context.fillText(run.text, start, run.baseline);
        start += widths[i];
      });
      context.restore();
    },
    image: (source, { x, y, width, height }) => context.drawImage(source, x, y, width, height),
    clip(path, draw) {
      context.save();
      context.clip(path2d(path), 'evenodd');
      draw();
      context.restore();
    },
  };
}

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

/** Laying out a figure measures the same few numbers many times, on every edit. */
const measured = new Map<string, number>();
const MOST_MEASURED = 2000;
document.fonts.addEventListener('loadingdone', () => measured.clear());

export function measure(text: string, font: string): number {
  if (measured.size > MOST_MEASURED) measured.clear();
  const width = measured.get(font + text) ?? Object.assign(ruler, { font }).measureText(text).width;
  measured.set(font + text, width);
  return width;
}
