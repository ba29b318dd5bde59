import { test } from 'vitest';
import { commandsOf, expectCommandsToSucceed, PAGES } from '../support/pages.js';

const pages = PAGES.filter((page) => page !== 'README.md' && commandsOf(page).length > 0);

test.each(pages)('the commands of %s succeed', (page) => expectCommandsToSucceed(page));
