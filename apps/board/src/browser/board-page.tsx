import { render } from 'preact';
import { useEffect } from 'preact/hooks';
import { Banners, Toast } from './banners';
import { Header } from './header';
import { act, follow } from './server';
import { canEdit, isConnected, state, tab, view } from './store';
import { TimelineView } from './timeline/timeline-view';
import { Changes } from './views/changes';
import { DaySheets } from './views/day-sheets';
import { Exports } from './views/exports';
import { NoSchedule } from './views/no-schedule';
import { Today } from './views/today';

const VIEWS = { Today, Timeline: TimelineView, Changes, 'Day sheets': DaySheets, Exports };

function Board() {
  const [now, shown] = [state.value, view.value];
  useEffect(() => void (document.title = `${shown?.name || 'Board'} · Lull`), [shown?.name]);
  if (now === undefined)
    return (
      <main class="page">{isConnected.value ? 'Opening the board…' : 'The board cannot be reached.'}</main>
    );
  const Shown = VIEWS[tab.value];
  return (
    <>
      <Header state={now} view={shown} />
      <main>
        <Banners state={now} view={shown} />
        {shown ? <Shown state={now} view={shown} /> : <NoSchedule state={now} />}
        <Toast />
      </main>
    </>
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
render(<Board />, document.body);
