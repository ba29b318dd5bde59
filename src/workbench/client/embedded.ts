/** What is stored within the page, in base 64: the workers' script, and any files. */

export interface EmbeddedFile {
  name: string;
  /** It is opened at once. The others are offered as samples. */
  opens: boolean;
  read(): Promise<Blob>;
}

const contentOf = (element: Element | null): Promise<Response> =>
  fetch(`data:application/octet-stream;base64,${element?.textContent}`);

/** An address for `new Worker`. */
export async function workerScript(): Promise<string> {
  const { body } = await contentOf(document.getElementById('worker'));
  const script = await new Response(body?.pipeThrough(new DecompressionStream('gzip'))).blob();
  return URL.createObjectURL(script.slice(0, script.size, 'text/javascript'));
}

export function embeddedFiles(): EmbeddedFile[] {
  return [...document.querySelectorAll<HTMLElement>('script[data-file]')].map((element) => ({
    name: decodeURIComponent(element.dataset.file ?? ''),
    opens: 'opens' in element.dataset,
    read: async () => (await contentOf(element)).blob(),
  }));
}

export const notices = (): string => JSON.parse(document.getElementById('notices')?.textContent ?? '""');
