import { create, type Font } from 'fontkit';
import PDFDocument from 'pdfkit';
import { canvasDevice, measure } from '../../figures/paint/canvas.ts';
import { HALO_WIDTH, type Device, type Lettering, type TextRun } from '../../figures/paint/device.ts';
import type { Sheet } from '../sheet.ts';
import type { Fonts } from './font.ts';
import { embedded, FINE_RATIO, isBold, PAPER_FONT, pathData, plainColour, printable } from './vector.ts';

const POINTS_A_MILLIMETRE = 72 / 25.4;
const PLAIN = { lineBreak: false, baseline: 'alphabetic' } as const;
const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}]/u;

/** Splits a run where the font stops or starts having its letters. Only the browser can order those that run leftwards. */
function piecesOf(run: TextRun, font: Font): (TextRun & { isInFont: boolean })[] {
  const whole = printable(run.text);
  if (RIGHT_TO_LEFT.test(whole)) return [{ ...run, text: whole, isInFont: false }];
  const pieces: ReturnType<typeof piecesOf> = [];
  for (const { segment: text } of new Intl.Segmenter().segment(whole)) {
    const isInFont = Array.from(text).every((letter) => font.hasGlyphForCodePoint(letter.codePointAt(0) as number));
    const last = pieces.at(-1);
    if (last?.isInFont === isInFont) last.text += text;
    else pieces.push({ ...run, text, isInFont });
  }
  return pieces;
}

function pdfDevice(pdf: PDFKit.PDFDocument, font: Font): Device {
  function filling(colour: string): PDFKit.PDFDocument {
    const { hex, opacity } = plainColour(colour);
    return pdf.fillColor(hex, opacity);
  }

  function stroking(colour: string, width: number): PDFKit.PDFDocument {
    const { hex, opacity } = plainColour(colour);
    return pdf.strokeColor(hex, opacity).lineWidth(width);
  }

  /** The browser draws the letters, and unseen text over them says what they are, to be searched and copied. */
  function drawLetters(run: TextRun, x: number, width: number, lettering: Lettering): void {
    const { size, text, baseline } = run;
    const [columns, rows] = [width + size, 2 * size].map((side) => Math.ceil(side * FINE_RATIO));
    const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(FINE_RATIO, FINE_RATIO);
    canvasDevice(context, FINE_RATIO, PAPER_FONT).text([run], size / 2, size, { ...lettering, align: 0, angle: 0 });
    pdf.fillOpacity(1).image(canvas.toDataURL(), x - size / 2, -size, { width: columns / FINE_RATIO });
    const standIn = '_'.repeat(Math.max(1, Math.floor(width / pdf.widthOfString('_'))));
    pdf.fillOpacity(0).markContent('Span', { actual: text }).text(standIn, x, baseline, PLAIN).endMarkedContent();
  }

  return {
    fillRect: ({ x, y, width, height }, colour) => void filling(colour).rect(x, y, width, height).fill(),
    fill: (path, colour) => void filling(colour).path(pathData(path)).fill(),
    stroke(path, colour, width) {
      const data = pathData(path);
      if (data) stroking(colour, width).path(data).stroke();
    },
    text(runs, x, y, lettering) {
      const { align, angle, colour, weight, halo } = lettering;
      const pieces = runs.flatMap((run) => piecesOf(run, font));
      pdf
        .save()
        .translate(x, y)
        .rotate((180 * angle) / Math.PI)
        .font(isBold(lettering) ? 'bold' : 'regular');
      const widths = pieces.map(({ text, size, isInFont }) =>
        isInFont ? pdf.fontSize(size).widthOfString(text) : measure(text, `${weight} ${size}px ${PAPER_FONT}`),
      );
      let start = -align * widths.reduce((total, width) => total + width, 0);
      pieces.forEach((piece, i) => {
        const { text, size, baseline, isInFont } = piece;
        pdf.fontSize(size);
        if (isInFont && halo)
          stroking(halo, HALO_WIDTH)
            .save()
            .text(text, start, baseline, { ...PLAIN, stroke: true })
            .restore();
        if (isInFont) filling(colour).text(text, start, baseline, PLAIN);
        else drawLetters(piece, start, widths[i], lettering);
        start += widths[i];
      });
      pdf.restore();
    },
    image: (source, { x, y, width, height }) =>
      void pdf.fillOpacity(1).image(embedded(source, { width, height }), x, y, { width, height }),
    clip(path, draw) {
      pdf.save().path(pathData(path)).clip('even-odd');
      draw();
      pdf.restore();
    },
  };
}

/** One page of the sheet's size, with the letters that it uses embedded. */
export function pdfOf(sheet: Sheet, millimetres: number, fonts: Fonts): Promise<Blob> {
  const scale = (millimetres * POINTS_A_MILLIMETRE) / sheet.width;
  // With no font named, it would look for Helvetica's widths, which it does not bring to a browser.
  const pdf = new PDFDocument({
    size: [sheet.width * scale, sheet.height * scale],
    margin: 0,
    font: '',
    pdfVersion: '1.5',
    info: { Creator: 'Lithograph' },
  });
  for (const [name, bytes] of Object.entries(fonts)) pdf.registerFont(name, bytes);
  return new Promise((resolve, reject) => {
    const chunks: BlobPart[] = [];
    pdf.on('data', (chunk: BlobPart) => chunks.push(chunk));
    pdf.on('end', () => resolve(new Blob(chunks)));
    pdf.on('error', reject);
    pdf.scale(scale).lineCap('round').lineJoin('round');
    sheet.paint(pdfDevice(pdf, create(new Uint8Array(fonts.regular) as Buffer) as Font));
    pdf.end();
  });
}
