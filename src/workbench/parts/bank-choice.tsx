import type { JSX } from 'preact';
import type { CatalogEntry } from '../../design/index.js';
import type { Transform } from '../../index.js';
import { TRANSFORM_NAMES, TRANSFORMS } from '../../transform/kinds.js';
import { type Bank, defaultBank, type Settings } from '../model/settings.js';
import { Select } from './controls.js';

export interface OwnBank {
  bank: Bank;
  use: CatalogEntry['use'];
}

/** The settings, which outlast a file, and the banks to choose from. */
export interface Choosing {
  settings: Settings;
  change(change: Partial<Settings>): void;
  catalog: readonly CatalogEntry[];
  /** Designed here, or opened as files. */
  ownBanks: readonly OwnBank[];
}

function banksFor(transform: Transform, { catalog, ownBanks }: Choosing): Bank[] {
  const { use: wanted, complex } = TRANSFORMS[transform];
  const listed = catalog.map(({ name, use }): OwnBank => ({ bank: { name, isFirst: use.includes('first') }, use }));
  const suited = [...ownBanks, ...listed].filter(({ bank, use }) => use.includes(wanted) || (complex && bank.isFirst));
  return suited.map(({ bank }) => bank).sort((a, b) => Number(a.isFirst ?? false) - Number(b.isFirst ?? false));
}

export function BankChoice({ choosing }: { choosing: Choosing }): JSX.Element {
  const { settings, change } = choosing;
  const find = (transform: Transform, wanted: string): Bank =>
    banksFor(transform, choosing).find(({ name }) => name === wanted) ?? defaultBank(transform);
  const banks = banksFor(settings.transform, choosing);
  return (
    <>
      <Select
        label="Transform"
        value={settings.transform}
        choices={TRANSFORM_NAMES.map((name) => [name, TRANSFORMS[name].title.replace(/^./, (c) => c.toUpperCase())])}
        onChange={(transform) => {
          const keeps = settings.bank.custom || TRANSFORMS[transform].use === TRANSFORMS[settings.transform].use;
          change({ transform, bank: keeps ? find(transform, settings.bank.name) : defaultBank(transform) });
        }}
      />
      <Select
        label="Bank"
        value={settings.bank.name}
        choices={banks.map(({ name, isFirst }) => [name, isFirst ? `${name} (level 1)` : name])}
        onChange={(name) => change({ bank: find(settings.transform, name) })}
      />
    </>
  );
}
