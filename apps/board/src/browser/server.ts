// The page's side of the protocol. Addresses are relative, so that each carries the secret.
import type { Action } from '../actions';
import { MAX_UPLOAD_BYTES, type Message, type MovePrice, type Snapshot, type State } from '../protocol';
import { isConnected, isWaiting, snapshot, state, toast } from './store';

const UNREACHABLE: Message = {
  tone: 'refused',
  text: 'The board cannot be reached. Is "lull board" still running?',
};

const post = (path: string, body: unknown, signal?: AbortSignal): Promise<Response> =>
  fetch(path, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
    signal,
  });

let newest: State | undefined;
let catchingUp = Promise.resolve();

/** Shows the newest state, but never a version ahead of the schedule on the screen. */
function catchUp(version: number): Promise<void> {
  const step = async (): Promise<void> => {
    let next = snapshot.value;
    if (next === undefined || next.state.version < version)
      next = (await (await fetch('snapshot')).json()) as Snapshot;
    if (newest?.version === next.state.version) next = { ...next, state: newest };
    const { news } = next.state;
    // News from before the page was opened is old, unless it says why there is no schedule.
    if (news && snapshot.value && news.id !== state.value?.news?.id) toast.value = news;
    snapshot.value = next;
  };
  return (catchingUp = catchingUp.then(step).catch(() => void (isConnected.value = false)));
}

/** Follows the server while the page is in sight: a browser allows only six open connections to it. */
export function follow(): void {
  let events: EventSource | undefined;
  const connect = (): void => {
    events?.close();
    if (document.hidden && snapshot.value) return;
    events = new EventSource('events');
    events.onerror = () => (isConnected.value = false);
    events.onmessage = ({ data }: MessageEvent<string>) => {
      newest = JSON.parse(data) as State;
      isConnected.value = true;
      void catchUp(newest.version);
    };
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}

/** Asks for a change to what is on the screen, and gives the answer once the screen shows the result. */
export const send = (action: Action): Promise<Message> =>
  answerTo(() => post('actions', { version: state.value?.version, action }));

async function answerTo(request: () => Promise<Response>): Promise<Message> {
  if (isWaiting.value) return { tone: 'refused', text: 'Wait for the last step to finish.' };
  isWaiting.value = true;
  try {
    const { version, message } = (await (await request()).json()) as { version: number; message: Message };
    await catchUp(version);
    return message;
  } catch {
    return UNREACHABLE;
  } finally {
    isWaiting.value = false;
  }
}

/** The same, with the answer shown. Several actions are taken in turn, up to a refusal. Gives whether all were done. */
export async function act(...actions: Action[]): Promise<boolean> {
  toast.value = undefined;
  for (const action of actions) {
    const message = await send(action);
    if (message.text) toast.value = message;
    if (message.tone === 'refused') return false;
  }
  return true;
}

/** Tells the server something that needs no answer, and keeps nobody waiting. */
export const tell = (action: Action): void =>
  void post('actions', { version: 0, action }).catch(() => undefined);

/** Sends files to be read. They count only once the planner has seen how. */
export async function upload(files: File[]): Promise<void> {
  const refusals: string[] = [];
  for (const file of files) {
    toast.value = { tone: 'note', text: `Reading ${file.name}…` };
    if (file.size > MAX_UPLOAD_BYTES) {
      refusals.push(
        `${file.name} is larger than ${MAX_UPLOAD_BYTES / 2 ** 20} MB. Put it in the plan’s folder yourself.`,
      );
      continue;
    }
    const address = `files?name=${encodeURIComponent(file.name)}`;
    const { tone, text } = await answerTo(() => fetch(address, { method: 'POST', body: file }));
    if (tone === 'refused') refusals.push(text);
  }
  toast.value = refusals.length > 0 ? { tone: 'refused', text: refusals.join('\n') } : undefined;
  document.querySelector('main')?.scrollTo(0, 0);
}

export const stopReplan = (): void => void post('stop', {}).catch(() => (toast.value = UNREACHABLE));

/** What each day would cost a job, or why that cannot be said. */
export async function pricesOf(key: string, visitDayMs?: number): Promise<MovePrice[] | Message> {
  try {
    const response = await post('prices', { version: state.value?.version, key, visitDayMs });
    const { prices, message } = (await response.json()) as { prices?: MovePrice[]; message: Message };
    return prices ?? message;
  } catch {
    return UNREACHABLE;
  }
}
