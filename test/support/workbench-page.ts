/** A user's moves in the workbench, on a Playwright page. */

/** Through the browser's own drag and drop, so the page gets a file that lies on disk. */
export async function drop(page, path) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
  await session.detach();
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const goTo = (page, view) => button(page.getByRole('navigation'), view).click();
export const choose = (page, label, text) => field(page, label).selectOption({ label: text });

/** One of a row of choices, such as `After` in `Listen to`. */
export const pick = (page, group, text) =>
  page.getByRole('radiogroup', { name: group }).getByRole('radio', { name: text, exact: true }).check();

export async function type(page, label, text) {
  await field(page, label).fill(text);
  await field(page, label).press('Tab');
}

/** Waits until what is shown is what will be saved. */
export const final = (page) => page.getByRole('status').getByText('Final').waitFor();
