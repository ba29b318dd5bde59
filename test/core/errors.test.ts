import { expect, test } from 'vitest';
import { checkChoice, checkInteger } from '../../src/core/checks.js';
import { quote } from '../../src/core/errors.js';

test('checks name the value and what would do', () => {
  expect(checkInteger('levels', 3, 1, 30)).toBe(3);
  expect(() => checkInteger('levels', 2.5, 1, 30)).toThrow('levels must be a whole number from 1 to 30, not 2.5.');
  expect(() => checkChoice('padding', 'left', ['end', 'both'])).toThrow('one of end, both, not "left"');
});

test('a quoted value stays short and on one line', () => {
  expect(quote(`a\n${'b'.repeat(500)}`)).toMatch(/^"a\\nb{58}\.\.\."$/);
});
