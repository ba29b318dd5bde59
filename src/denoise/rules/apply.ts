export { applyRule } from './rule.js';
