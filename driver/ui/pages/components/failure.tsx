import type { ComponentChildren } from 'preact';
import type { Failure } from '../../api/views.ts';

interface Props {
  title: ComponentChildren;
  failure: Failure;
}

export function FailureReport({ title, failure: { name, message, source, stack } }: Props) {
  return (
    <section class="failure" aria-label="Failure">
      <h2>{title}</h2>
      <p class="message" tabIndex={0}>
        {name && <strong>{name}: </strong>}
        {message}
      </p>
      {source && <SourceLine {...source} />}
      {stack && (
        <details>
          <summary>Stack trace</summary>
          <pre tabIndex={0}>{stack}</pre>
        </details>
      )}
    </section>
  );
}

function SourceLine({ file, line, column, text = '' }: NonNullable<Failure['source']>) {
  const before = text.slice(0, column - 1);
  const [culprit = ''] = /^(?:[\w$]+|.)/u.exec(text.slice(before.length)) ?? [];
  return (
    <figure class="source">
      <figcaption>
        {file}:{line}:{column}
      </figcaption>
      {text && (
        <pre>
          <span class="line-number">{line}</span>
          <code>
            {before.trimStart()}
            <mark>{culprit}</mark>
            {text.slice(before.length + culprit.length)}
          </code>
        </pre>
      )}
    </figure>
  );
}
