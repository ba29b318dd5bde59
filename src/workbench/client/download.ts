/** Files out of the page. */

/** Long enough for a browser that first asks where to save. */
const KEPT_MS = 60_000;
/** Three dots for each pixel of a figure print at about 300 dpi. */
const PNG_SCALE = 3;

export function download(name: string, bytes: Blob): void {
  // With a type of text, a browser might change the extension.
  const href = URL.createObjectURL(bytes.slice(0, bytes.size, 'application/octet-stream'));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

export function toPng(image: HTMLImageElement): Promise<Blob> {
  const canvas = new OffscreenCanvas(PNG_SCALE * image.naturalWidth, PNG_SCALE * image.naturalHeight);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
