import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { type EmbeddedFile, notices } from '../client/embedded.js';
import type { Opening } from '../hooks/opening.js';
import { LIMITS_IN_WORDS } from '../model/limits.js';
import { Icon, type IconName } from '../parts/icons.js';
import { Facts, Notices } from '../parts/notice.js';
import { ReadOptionsForm } from './read-options.js';

export type Sample = Pick<EmbeddedFile, 'name' | 'read'>;

const iconOf = (name: string): IconName =>
  /\.(wav|mp3|flac|ogg)$/i.test(name) ? 'audio' : /\.(png|jpe?g|tiff?|webp)$/i.test(name) ? 'picture' : 'table';

function Samples({
  title,
  samples,
  onFile,
}: {
  title: string;
  samples: Sample[];
  onFile(file: File): void;
}): JSX.Element | null {
  if (samples.length === 0) return null;
  return (
    <section>
      <h2>{title}</h2>
      <div class="samples">
        {samples.map(({ name, read }) => (
          <button key={name} type="button" onClick={async () => onFile(new File([await read()], name))}>
            <Icon name={iconOf(name)} />
            <span>{name}</span>
          </button>
        ))}
      </div>
    </section>
  );
}

/** The file that is open, or the one that would not open. */
function Current({ opening: { session, failure, open } }: { opening: Opening }): JSX.Element | null {
  const input = failure?.input ?? session?.input;
  if (!input) return null;
  const file = failure ? undefined : session?.file;
  const isAskedFor = /`\w+[`:]/.test(failure?.message ?? '') || Object.keys(input.options).length > 0;
  const isArchive = /\.npz$/i.test(input.name);
  return (
    <section class="card current">
      <h2>{input.name}</h2>
      {file && <Facts facts={file.facts} />}
      <Notices kind="error" texts={[failure?.message]} />
      <Notices kind="warning" texts={file && [...file.warnings, file.caveat]} />
      {(file ? ['table', 'array'].includes(file.kind) : isAskedFor) && (
        <ReadOptionsForm
          options={input.options}
          isTable={file ? file.kind === 'table' : !isArchive}
          isArchive={isArchive}
          onChange={(options) => open({ ...input, options })}
        />
      )}
    </section>
  );
}

interface Props {
  opening: Opening;
  samples: Sample[];
  specimens: Sample[];
  onFile(file: File): void;
}

export function Open({ opening, samples, specimens, onFile }: Props): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const [showsLicences, setShowsLicences] = useState(false);
  return (
    <div class="sheet narrower">
      <Current opening={opening} />
      <section class="drop">
        <Icon name="open" />
        <h2>Drop a recording, a picture, a table or an array</h2>
        <p class="hint">
          See it level by level, take out its noise, and try other filters on it. It stays on this device.
        </p>
        <button type="button" class="primary" onClick={() => chooser.current?.click()}>
          Choose a file
        </button>
        <input
          ref={chooser}
          type="file"
          hidden
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.[0]) onFile(currentTarget.files[0]);
            currentTarget.value = '';
          }}
        />
        <p class="hint small">WAV, MP3, FLAC, PNG, JPEG, TIFF, CSV, NPY and more, up to {LIMITS_IN_WORDS}</p>
      </section>
      <Samples title="Samples" samples={samples} onFile={onFile} />
      <Samples title="Test signals, with noise" samples={specimens} onFile={onFile} />
      <details onToggle={({ currentTarget }) => setShowsLicences(currentTarget.open)}>
        <summary>Licences</summary>
        <pre>{showsLicences && notices()}</pre>
      </details>
    </div>
  );
}
