// The line to the sink: requests, and asking it for news. No connection is held, since all tabs of a browser share six.

const POLL_MS = 400;
const SILENCE_MS = 5000;

export const url = (path, query) => new URL(`api/${path}?${new URLSearchParams(query)}`, location.origin + location.pathname);

/** The answer, or null for a 404. */
export async function get(path, query = {}, patienceMs = 30000) {
  const response = await fetch(url(path, query), { signal: AbortSignal.timeout(patienceMs) });
  if (response.status === 404) return null;
  if (!response.ok) throw new Error((await response.json()).error);
  return response.json();
}

/** Sends an action, and resolves to its entry in the logbook. */
export async function post(path, body, token) {
  const headers = { 'Content-Type': 'application/json', ...(token && { 'X-Action-Token': token }) };
  const response = await fetch(url(path, {}), { method: 'POST', headers, body: JSON.stringify(body) }).catch(() => {
    throw new Error('The sink did not answer. The logbook shows whether it was done.');
  });
  if (!response.ok) throw new Error(`Refused: ${(await response.json()).error}`);
  return response.json();
}

export class Connection {
  /** Null until the first try has ended. */
  connected = null;
  problems = [];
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
    if (!news.continuous) this.#handlers.opened();
    news.runs.forEach(summary => this.#handlers.run(summary));
    if (news.more) this.#handlers.missed();
    if (news.alerts) this.#handlers.alert();
    if (news.actions) this.#handlers.action();
  }
}
