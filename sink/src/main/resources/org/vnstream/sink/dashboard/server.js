// Requests to the sink, and polling it for changes. No connection is held open, since all tabs of a browser share six.

const POLL_MS = 400;
const SILENCE_MS = 5000;
/** The sink does an action only this soon. The page waits longer, so that none is done after it has given up. */
const TIME_TO_ACT_MS = 15000;

export const url = (path, query) => new URL(`api/${path}?${new URLSearchParams(query)}`, location.origin + location.pathname);

/** A proxy gives its own errors as HTML. */
const errorOf = response => response.json().then(body => body.error, () => `the server answers with the status ${response.status}`);

/** The answer, or null for a 404. */
export async function get(path, query = {}, patienceMs = 30000) {
  const response = await fetch(url(path, query), { signal: AbortSignal.timeout(patienceMs) });
  if (response.status === 404) return null;
  if (!response.ok) throw new Error(await errorOf(response));
  return response.json();
}

/** Sends an action, and resolves to its entry in the logbook. `now` is the sink's time, and `slackMs` how long its work may take. */
export async function post(path, body, token, now, slackMs = 5000) {
  const headers = {
    'Content-Type': 'application/json', 'X-Action-Deadline': Math.round(now + TIME_TO_ACT_MS), ...(token && { 'X-Action-Token': token }),
  };
  const signal = AbortSignal.timeout(TIME_TO_ACT_MS + slackMs);
  const response = await fetch(url(path, {}), { method: 'POST', headers, body: JSON.stringify(body), signal }).catch(() => {
    throw new Error('The sink did not answer, and will not take this up later. The logbook shows whether it had done it.');
  });
  if (!response.ok) throw new Error(`${response.status < 500 ? 'Refused' : 'Failed'}: ${await errorOf(response)}`);
  return response.json();
}

export class Connection {
  /** Null until the first try has ended. */
  connected = null;
  problems = [];
  undelivered = [];
  #clockOffset = 0;
  #position = '';
  #handlers;

  /** The handlers are `opened`, `run`, `alert`, `action`, and `missed` for when more runs have changed than were sent. */
  constructor(handlers) {
    this.#handlers = handlers;
    this.#poll();
  }

  /** The sink's clock, since that of a wall screen may be wrong. */
  now() {
    return Date.now() + this.#clockOffset;
  }

  async #poll() {
    const news = await get('changes', this.connected ? { after: this.#position } : {}, SILENCE_MS).catch(() => null);
    setTimeout(() => this.#poll(), news ? POLL_MS : 1000);
    this.connected = news !== null;
    if (!news) return;
    this.#position = news.position;
    this.#clockOffset = Date.parse(news.time) - Date.now();
    this.problems = news.problems;
    this.undelivered = news.undelivered;
    if (!news.continuous) this.#handlers.opened();
    news.runs.forEach(summary => this.#handlers.run(summary));
    if (news.more) this.#handlers.missed();
    if (news.alerts) this.#handlers.alert();
    if (news.actions) this.#handlers.action();
  }
}
