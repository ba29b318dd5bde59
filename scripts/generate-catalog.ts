/** Runs the designers and stores their results, so that a catalog name costs no design time. */
import { writeFileSync } from 'node:fs';
import { designCatalog } from '../src/design/catalog-designs.js';

const banks = designCatalog();
const names = new Map<unknown, string>(Object.entries(banks).map(([name, bank]) => [bank, name]));

/** A TypeScript literal, in which a bank that has a name of its own is referred to by that name. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? `'${value}'` : String(value);
  const fields = Object.entries(value).map(([key, field]) => `${key}: ${names.get(field) ?? literal(field)}`);
  return `{ ${fields.join(', ')} }`;
}

const source = `// Written by \`npx tsx scripts/generate-catalog.ts\` from design/catalog-designs.ts. Do not edit.
// biome-ignore-all format: one bank a line
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: computed values
import type { FilterBank } from './bank.js';

export type DesignedName = ${Object.keys(banks).map(literal).join(' | ')};

export function designedBanks(): Record<DesignedName, FilterBank> {
${Object.entries(banks)
  .map(([name, bank]) => `  const ${name}: FilterBank = ${literal(bank)};`)
  .join('\n')}
  return { ${Object.keys(banks).join(', ')} };
}
`;

writeFileSync(new URL('../src/filters/designed.ts', import.meta.url), source);
