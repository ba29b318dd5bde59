import { render } from 'preact';
import { App } from './app.js';
import { embeddedFiles, workerScript } from './client/embedded.js';
import { Monitor } from './parts/progress.js';

async function start(): Promise<void> {
  const monitor = new Monitor(await workerScript());
  render(<App monitor={monitor} files={embeddedFiles()} />, document.getElementById('app') as HTMLElement);
}

addEventListener('DOMContentLoaded', () =>
  start().catch((error) => {
    document.body.textContent = `The workbench did not start (${error}). It needs a browser of 2023 or later.`;
  }),
);
