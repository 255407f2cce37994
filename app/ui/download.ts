/** Saves a file through the browser. `stem` is the user's text, and is made fit for a file's name. */
export function download(stem: string, suffix: string, contents: BlobPart): void {
  const link = document.createElement('a');
  link.download = `${stem.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '_').replace(/^_|_$/g, '') || 'model'}.${suffix}`;
  link.href = URL.createObjectURL(new Blob([contents]));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
