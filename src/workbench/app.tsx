/** The frame round the views, and the state that outlasts a file. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { EmbeddedFile } from './client/embedded.js';
import { useDrop } from './hooks/drop.js';
import { useJob } from './hooks/job.js';
import { useOpening } from './hooks/opening.js';
import { DEFAULTS, type Settings } from './model/settings.js';
import type { Choosing, OwnBank } from './parts/bank-choice.js';
import { Icon } from './parts/icons.js';
import { Notices } from './parts/notice.js';
import { type Monitor, Progress } from './parts/progress.js';
import { FileViews, VIEWS, type View } from './views/file-views.js';
import { Filters } from './views/filters.js';
import { Open } from './views/open.js';
import type { SpecimenName } from './worker/specimens.js';

const SPECIMENS: readonly SpecimenName[] = ['chimes.wav', 'zone-plate.png', 'doppler.csv'];
const WITHOUT_FILE: readonly View[] = ['Open', 'Filters'];

export function App({ monitor, files }: { monitor: Monitor; files: EmbeddedFile[] }): JSX.Element {
  const [view, setView] = useState<View>('Open');
  const [settings, setSettings] = useState(DEFAULTS);
  const [ownBanks, setOwnBanks] = useState<OwnBank[]>([]);
  const [bankError, setBankError] = useState<string>();
  // For the work that needs no file.
  const [thread] = useState(monitor.newThread);
  const catalog = useJob(thread, 'catalog', undefined).value ?? [];
  const change = (changed: Partial<Settings>): void => setSettings((old) => ({ ...old, ...changed }));
  const choosing: Choosing = { settings, change, catalog, ownBanks };

  const opening = useOpening(monitor.script, monitor.newThread, (opened, earlier) => {
    if (opened) change({ gains: {}, denoise: {}, levels: undefined, baseline: undefined });
    // Whoever has changed how a file is read, or is warned about it, should see what came of that.
    const isSettled = opened && opened.file.warnings.length === 0 && opened.input.bytes !== earlier?.input.bytes;
    setView((old) => (!isSettled ? 'Open' : old === 'Denoise' ? old : 'Explore'));
  });
  const { session } = opening;

  const onBank = (own: OwnBank): void => {
    const isFirst = own.use[0] === 'first';
    const bank = { ...own.bank, isFirst };
    setOwnBanks((old) => [{ ...own, bank }, ...old.filter((other) => other.bank.name !== bank.name)]);
    change({ bank, transform: own.use[0] === 'dwt' ? 'dwt' : 'dtcwt' });
  };
  const onFile = (file: File): void => {
    const { name } = file;
    setBankError(undefined);
    if (/\.json$/i.test(name)) openBank(file);
    else opening.open({ name, bytes: file, options: {} });
  };
  const openBank = (file: File): void => {
    const { name } = file;
    setView('Filters');
    thread.run('readBank', file).then(
      ({ custom, use }) => onBank({ bank: { name, custom }, use }),
      (error: Error) => setBankError(`${name}: ${error.message}`),
    );
  };
  const isDragging = useDrop(onFile);
  useEffect(() => {
    const given = files.find(({ opens }) => opens);
    given?.read().then((bytes) => onFile(new File([bytes], given.name)));
  }, []);
  useEffect(() => {
    document.title = session ? `${session.input.name} · dualtree` : 'dualtree workbench';
  }, [session]);

  const specimens = SPECIMENS.map((name) => ({ name, read: () => thread.run('makeSpecimen', name) }));
  return (
    <>
      <header class="top">
        <h1>
          <Icon name="logo" />
          dualtree
        </h1>
        <nav aria-label="Views">
          {VIEWS.map((name) => (
            <button
              key={name}
              type="button"
              aria-current={name === view ? 'page' : undefined}
              disabled={!session && !WITHOUT_FILE.includes(name)}
              onClick={() => {
                setView(name);
                setBankError(undefined);
                scrollTo(0, 0);
              }}
            >
              {name}
            </button>
          ))}
        </nav>
        <p class="file-name">
          <b>{session?.input.name}</b>
          <span>
            {session?.file.facts
              .filter(([label]) => ['Size', 'Length', 'Rate'].includes(label))
              .map(([, value]) => value)
              .join(' · ')}
          </span>
        </p>
      </header>
      <main>
        <Notices kind="error" texts={[bankError]} />
        {view === 'Open' && <Open {...{ opening, specimens, onFile }} samples={files} />}
        {view === 'Filters' && <Filters {...{ choosing, session, thread, onBank }} />}
        {session && <FileViews key={opening.serial} {...{ view, session, choosing }} />}
      </main>
      <Progress monitor={monitor} />
      {isDragging && <div class="dropping">Drop to open</div>}
    </>
  );
}
