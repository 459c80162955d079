// What is being looked at. It lives in the URL, so a view can be shared and the back button works.

const DEFAULTS = {
  run: '', class: 'all', overlay: '', kind: 'TUMBLING', sample: 'good', estimator: '', hypothesis: 'isotropy',
  from: '', to: '', at: '', event: '', theme: '',
};

let listener = () => {};

export function currentView() {
  const query = new URLSearchParams(location.search);
  return Object.fromEntries(Object.entries(DEFAULTS).map(([name, value]) => [name, query.get(name) ?? value]));
}

export function linkTo(changes) {
  const entries = Object.entries({ ...currentView(), ...changes }).filter(([name, value]) => value !== DEFAULTS[name]);
  // Without the origin's credentials, which a shared link must not carry.
  return location.origin + location.pathname + (entries.length ? `?${new URLSearchParams(entries)}` : '');
}

/** The changes that open another run: its classes and times are its own. */
export const otherRun = run => ({ run, class: 'all', from: '', to: '', at: '', event: '' });

export function changeView(changes) {
  history.pushState(null, '', new URL(linkTo(changes)).search || location.pathname);
  listener();
}

export function onViewChange(action) {
  listener = action;
  addEventListener('popstate', action);
}
