import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { download } from '../client/download.js';
import { Cancelled } from '../client/thread.js';
import { type Equivalent, equivalentOfBank, equivalentOfResult, outputName } from '../model/commands.js';
import { denoiseRecipe, editRecipe, levelOptions, type Recipe } from '../model/settings.js';
import { Segments } from '../parts/controls.js';
import { Icon } from '../parts/icons.js';
import { Notices } from '../parts/notice.js';
import type { Saved } from '../worker/whole.js';
import type { Bench } from './bench.js';
import { Figures } from './figures.js';

type Language = 'command' | 'code';

const LANGUAGES = [
  ['command', 'Command line'],
  ['code', 'JavaScript'],
] as const;
const COPIED_MS = 1500;

function Snippet({ text }: { text: string }): JSX.Element {
  const [isCopied, setCopied] = useState(false);
  const copy = async ({ currentTarget }: Event): Promise<void> => {
    // Selected as well, for where the page may not write to the clipboard.
    getSelection()?.selectAllChildren((currentTarget as Element).previousElementSibling as Element);
    await navigator.clipboard.writeText(text);
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  };
  return (
    <div class="snippet">
      <pre>{text.split(/(\s+)/).map((word, i) => (i % 2 ? word : <span key={i}>{word}</span>))}</pre>
      <button type="button" onClick={(event) => copy(event).catch(() => {})}>
        {isCopied ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}

interface Item {
  title: string;
  about: string;
  /** Absent where there is nothing to save. */
  offer?: Equivalent & { make(): Promise<Saved> };
}

function Offer({ title, about, offer, language }: Item & { language: Language }): JSX.Element {
  const [state, setState] = useState<{ isBusy?: boolean; error?: string; warnings?: string[] }>({});
  const save = async (): Promise<void> => {
    if (!offer || state.isBusy) return;
    setState({ isBusy: true });
    try {
      const { bytes, warnings } = await offer.make();
      download(offer.output, bytes);
      setState({ warnings });
    } catch (error) {
      setState({ error: error instanceof Cancelled ? undefined : (error as Error).message });
    }
  };
  return (
    <section class="offer" aria-label={title}>
      <div>
        <h3>{title}</h3>
        <p class="hint">{about}</p>
      </div>
      {offer && <Snippet text={offer[language]} />}
      {offer && (
        <button type="button" class="primary" aria-busy={state.isBusy} onClick={save}>
          <Icon name="save" />
          {state.isBusy ? 'Working…' : `Save .${offer.output.split('.').pop()}`}
        </button>
      )}
      <Notices kind="error" texts={[state.error]} />
      <Notices kind="warning" texts={state.warnings} />
    </section>
  );
}

function itemsOf({ session: { input, file, batch }, settings }: Bench): Item[] {
  const { bank } = settings;
  const working = { label: 'Saving' };
  const result = (recipe: Recipe, suffix: string, extension = file.extension): Item['offer'] => ({
    ...equivalentOfResult(recipe, input, bank, outputName(input.name, suffix, extension)),
    make: () => batch.run('saveResult', { recipe, extension }, working),
  });
  const edit = editRecipe(settings, file);
  const options = levelOptions(settings, file);
  const split: Recipe = { tool: 'edit', options: { split: true, ...options } };
  const ofBank = equivalentOfBank(bank);
  return [
    { title: 'Denoised', about: 'As set in Denoise.', offer: result(denoiseRecipe(settings, file), '-denoised') },
    {
      title: 'Edited',
      about: edit ? 'The original, as set in Explore.' : 'Move a gain in Explore first.',
      offer: edit && result(edit, '-edited'),
    },
    {
      title: 'Levels',
      about: 'Each as a channel of its own.',
      // They are signed, which no PNG can hold.
      offer: result(split, '-levels', file.kind === 'image' ? 'tiff' : file.extension),
    },
    {
      title: 'Coefficients',
      about: 'Of the original, for NumPy.',
      offer: {
        ...equivalentOfResult(
          { tool: 'forward', options },
          input,
          bank,
          outputName(input.name, '-coefficients', 'npz'),
        ),
        make: () => batch.run('saveCoefficients', options, working),
      },
    },
    {
      title: 'Filter file',
      about: ofBank ? 'The bank in use.' : `You have it already: ${bank.name}`,
      offer: ofBank && { ...ofBank, make: () => batch.run('saveBank', bank.custom ?? bank.name) },
    },
  ];
}

export function TakeAway({ bench }: { bench: Bench }): JSX.Element {
  const [language, setLanguage] = useState<Language>('command');
  return (
    <div class="sheet narrow">
      <section>
        <header class="section-head">
          <h2>Files, and how to make them again</h2>
          <Segments<Language> label="Show" value={language} choices={LANGUAGES} onChange={setLanguage} />
        </header>
        <Notices kind="warning" texts={[bench.session.file.caveat]} />
        <div class="card">
          {itemsOf(bench).map((item) => (
            <Offer key={item.title} {...item} language={language} />
          ))}
        </div>
      </section>
      <Figures bench={bench} />
    </div>
  );
}
