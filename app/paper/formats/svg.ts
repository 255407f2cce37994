import type { Box } from '../../../engine/web/model.ts';
import { HALO_WIDTH, type Device } from '../../figures/paint/device.ts';
import type { Sheet } from '../sheet.ts';
import { embedded, isBold, pathData, plainColour, printable, short } from './vector.ts';

const escaped = (text: string): string => printable(text).replace(/[&<>]/g, (sign) => `&#${sign.codePointAt(0)};`);

function paint(kind: 'fill' | 'stroke', colour: string): string {
  const { hex, opacity } = plainColour(colour);
  return `${kind}="${hex}"${opacity < 1 ? ` ${kind}-opacity="${opacity}"` : ''}`;
}

const placing = ({ x, y, width, height }: Box): string =>
  `x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}"`;

function svgDevice(elements: string[]): Device {
  const add = (element: string): void => void elements.push(element);
  return {
    fillRect: (box, colour) => add(`<rect ${placing(box)} ${paint('fill', colour)}/>`),
    fill: (path, colour) => add(`<path ${paint('fill', colour)} d="${pathData(path)}"/>`),
    stroke(path, colour, width) {
      const data = pathData(path);
      if (data) add(`<path fill="none" ${paint('stroke', colour)} stroke-width="${width}" d="${data}"/>`);
    },
    text(runs, x, y, lettering) {
      const { align, angle, colour, size, halo } = lettering;
      const [first, ...others] = runs;
      const spans = others.map(
        (run, i) =>
          `<tspan dy="${short(run.baseline - runs[i].baseline)}" font-size="${run.size}">${escaped(run.text)}</tspan>`,
      );
      const common = [
        `transform="translate(${short(x)} ${short(y)})${angle ? ` rotate(${short((180 * angle) / Math.PI)})` : ''}"`,
        `y="${short(first.baseline)}" font-size="${size}" text-anchor="${['start', 'middle', 'end'][2 * align]}"`,
        `${isBold(lettering) ? 'font-weight="bold" ' : ''}xml:space="preserve">${escaped(first.text)}${spans.join('')}</text>`,
      ].join(' ');
      // Not every program knows `paint-order`.
      if (halo) add(`<text fill="none" ${paint('stroke', halo)} stroke-width="${HALO_WIDTH}" ${common}`);
      add(`<text ${paint('fill', colour)} ${common}`);
    },
    image: (source, box) =>
      add(`<image ${placing(box)} preserveAspectRatio="none" xlink:href="${embedded(source, box)}"/>`),
    clip(path, draw) {
      const id = `clip${elements.length}`;
      add(
        `<clipPath id="${id}"><path clip-rule="evenodd" d="${pathData(path)}"/></clipPath><g clip-path="url(#${id})">`,
      );
      draw();
      add('</g>');
    },
  };
}

export function svgOf(sheet: Pick<Sheet, 'width' | 'height' | 'description' | 'paint'>, millimetres: number): string {
  const { width, height, description } = sheet;
  const elements = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ' +
      `width="${millimetres}mm" height="${short((millimetres * height) / width)}mm" viewBox="0 0 ${short(width)} ${short(height)}" ` +
      `font-family="Arial, Helvetica, 'Liberation Sans', Arimo, sans-serif" stroke-linecap="round" stroke-linejoin="round">`,
    `<desc>${escaped(description)}</desc>`,
  ];
  sheet.paint(svgDevice(elements));
  return `${elements.join('\n')}\n</svg>\n`;
}
