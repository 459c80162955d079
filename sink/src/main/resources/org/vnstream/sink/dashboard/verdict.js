// The one verdict on a run. Nothing is called good unless every check has said so, on fresh data over a live line.

import { ALERTS, CHECKS, duration } from './format.js';

/** Results are published four times a second, so anything this old is held up somewhere. */
export const STALE_SECONDS = 10;

export const isOpen = run => run.state === 'RUNNING' || run.state === 'IDLE';

const BUSY_EVENTS = 100; // a run with fewer may be junk; the sink has the same number

export const isBusy = run => run !== undefined && run.events.fitted + run.events.rejected >= BUSY_EVENTS;

/** Whether somebody has acknowledged or silenced an alert, and that has not run out. */
export const isKnownFault = (alert, now) => Date.parse(alert.acknowledgement?.until) > now;

export function ageSeconds(run, now) {
  return Math.max(0, now - Date.parse(run.activity?.lastSent ?? run.activity?.firstSent)) / 1000;
}

const verdict = (tone, word, reason) => ({ tone, word, reason });
/** By the name of the check, the causes that keep a run's events from being judged. */
const GAPS = {
  refused: 'Records refused', lost: 'Events lost', stalled: 'Partition stalled', rejected: 'Events rejected',
  unnamed: 'Records of no run', late: 'Events too late', unclosed: 'No window closes',
};

/** The heading of an alert, or of a check that fails. The summary of its run has the titles of what is watched. */
export const nameOf = (alert, run) => (Object.hasOwn(GAPS, alert.check) ? GAPS[alert.check]
  : run?.watched?.find(one => one.status.check === alert.check)?.title ?? ALERTS[alert.kind]);

/** Alerts of format version 1 have no level, and count as alarms. */
export const isWarning = alert => alert.level === 'WARNING';

const list = names => [...new Set(names)].join(', ');

/** `run` is the summary of all classes, or undefined. `alerts` are those of that run. */
export function judge({ connection, failure, run, alerts, wanted }) {
  if (connection.connected === false) {
    return verdict('warn', '? No connection', 'The sink does not answer, so this page may be out of date. It keeps trying.');
  }
  if (connection.problems.length) return verdict('bad', '▲ Monitor fault', `${connection.problems.join('; ')}.`);
  if (failure) return verdict('warn', '? Cannot load', failure);
  if (!run) return verdict('plain', '… Waiting', wanted ? 'There are no results of this run yet.' : 'No run has results yet.');

  const firing = alerts.filter(alert => alert.state === 'FIRING');
  const checks = run.checks ?? [];
  const everyCheck = [run, ...(run.byClass ?? [])].flatMap(one => one.checks ?? []);
  // The alerts name the causes, where the checks list their consequences too.
  const fresh = firing.filter(alert => !isKnownFault(alert, connection.now()));
  const failed = firing.length ? fresh : everyCheck.filter(check => check.verdict === 'ALERT');
  if (failed.length) {
    const open = firing.length ? `${fresh.length} open` : isOpen(run) ? 'Open' : 'When the run ended';
    const reason = `${open}: ${list(failed.map(one => nameOf(one, run).toLowerCase()))}.`;
    return failed.every(isWarning) ? verdict('warn', '▲ Warning', reason) : verdict('bad', '▲ Alert', reason);
  }
  if (run.state === 'INCOMPLETE') return verdict('warn', '! Incomplete', run.warnings[0] ?? 'Not every event arrived.');
  const age = ageSeconds(run, connection.now());
  if (run.state === 'IDLE' || (run.state === 'RUNNING' && age > STALE_SECONDS)) {
    return verdict('warn', '! Stale', `The newest event in these results was sent ${duration(age)} ago.`);
  }
  if (firing.length) {
    return verdict('warn', '◆ Known fault', `Acknowledged, and not mended: ${list(firing.map(one => nameOf(one, run).toLowerCase()))}.`);
  }
  const earlier = alerts.length ? ` ${alerts.length} earlier alert${alerts.length > 1 ? 's are' : ' is'} over.` : '';
  const unjudged = checks.filter(check => check.verdict === 'NOT_JUDGED');
  if (unjudged.length || !checks.length) {
    const names = list(unjudged.map(check => CHECKS[check.kind].toLowerCase())) || 'any check';
    return verdict('plain', '○ Not judged', `Too little data for ${names}.${earlier}`);
  }
  return verdict('good', '✓ Good', `Every check ${isOpen(run) ? 'passes' : 'passed when the run ended'}.${earlier}`);
}
