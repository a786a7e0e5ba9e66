import { useRef } from 'preact/hooks';
import { upload } from '../server';
import { canEdit } from '../store';

/** For those who would rather choose a file than drop it. */
export function FileButton({ label, look }: { label: string; look?: string }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button class={look} disabled={!canEdit.value} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          void upload([...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
    </>
  );
}
