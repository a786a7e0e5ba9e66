import { render } from 'preact';
import { useEffect } from 'preact/hooks';
import { Banners, Toast } from './banners';
import { FailureDialog } from './dialogs/failure-dialog';
import { OverruleDialog } from './dialogs/overrule-dialog';
import { DroppedFiles, isFileOverPage, takeDrops } from './files/dropped-files';
import { FirstPlan } from './files/first-plan';
import { Header } from './header';
import { act, follow } from './server';
import { canEdit, isConnected, openForm, state, tab, view } from './store';
import { TimelineView } from './timeline/timeline-view';
import { Today } from './today/today';
import { Changes } from './views/changes';
import { DaySheets } from './views/day-sheets';
import { Exports } from './views/exports';
import { NoSchedule } from './views/no-schedule';

const VIEWS = { Today, Timeline: TimelineView, Changes, 'Day sheets': DaySheets, Exports };

function Board() {
  const [now, shown] = [state.value, view.value];
  useEffect(() => void (document.title = `${shown?.name || 'Board'} · Lull`), [shown?.name]);
  if (now === undefined)
    return (
      <main class="page">{isConnected.value ? 'Opening the board…' : 'The board cannot be reached.'}</main>
    );
  const [Shown, form] = [VIEWS[tab.value], openForm.value];
  return (
    <>
      <SkipLink />
      <Header state={now} view={shown} />
      <main tabIndex={-1} class={isFileOverPage.value ? 'taking-files' : ''}>
        <Banners state={now} view={shown} />
        <DroppedFiles files={now.dropped} />
        {shown ? (
          <Shown state={now} view={shown} />
        ) : now.firstPlan ? (
          <FirstPlan firstPlan={now.firstPlan} />
        ) : (
          <NoSchedule state={now} />
        )}
        <Toast />
        {shown && form?.kind === 'failure' && <FailureDialog view={shown} job={form.job} />}
        {shown && form?.kind === 'overrule' && <OverruleDialog view={shown} listed={form.listed} />}
      </main>
    </>
  );
}

/** The first stop of the Tab key. The address's anchor names the view, so the link moves the focus by itself. */
function SkipLink() {
  const isTimeline = tab.value === 'Timeline';
  return (
    <a
      class="skip"
      href={location.hash || '#today'}
      onClick={(event) => {
        event.preventDefault();
        document.querySelector<HTMLElement>(isTimeline ? '.timeline' : 'main')?.focus();
      }}
    >
      Skip to the {isTimeline ? 'timeline' : 'content'}
    </a>
  );
}

addEventListener('keydown', (event) => {
  const isTyping = event.target instanceof Element && event.target.closest('input, select, dialog') !== null;
  const letter = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(letter)) return;
  event.preventDefault();
  const kind = letter === 'y' || event.shiftKey ? 'redo' : 'undo';
  if (canEdit.value && state.value?.[kind]) void act({ kind });
});

follow();
takeDrops();
render(<Board />, document.body);
