-- A record is in Avro's single-object encoding, and the other columns only find and order it. Times are in ms.

-- The id of the summaries topic that each run came from.
CREATE TABLE origins (run TEXT PRIMARY KEY, origin TEXT NOT NULL);

CREATE TABLE runs (
  run TEXT NOT NULL,
  class TEXT NOT NULL,
  revision INTEGER NOT NULL,
  started INTEGER NOT NULL,
  published INTEGER NOT NULL,
  record BLOB NOT NULL,
  PRIMARY KEY (run, class)
);
CREATE INDEX runs_by_start ON runs (class, started, run);
CREATE INDEX runs_by_publication ON runs (class, published);

-- The end is the key, because the first moving windows of a run may share their start.
CREATE TABLE windows (
  run TEXT NOT NULL,
  class TEXT NOT NULL,
  kind TEXT NOT NULL,
  end_ms INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  revision INTEGER NOT NULL,
  record BLOB NOT NULL,
  PRIMARY KEY (run, class, kind, end_ms)
);
CREATE INDEX windows_by_revision ON windows (run, class, kind, revision, end_ms);

-- At most two rows for an alert, FIRING and RESOLVED, in the order in which receivers are told.
CREATE TABLE alert_changes (
  sequence INTEGER PRIMARY KEY AUTOINCREMENT,
  run TEXT NOT NULL,
  id TEXT NOT NULL,
  state TEXT NOT NULL,
  class TEXT NOT NULL,
  since INTEGER NOT NULL,
  record BLOB NOT NULL,
  UNIQUE (run, id, state)
);

CREATE VIEW alerts AS
SELECT * FROM alert_changes AS this
WHERE state = 'RESOLVED'
   OR NOT EXISTS (SELECT 1 FROM alert_changes WHERE run = this.run AND id = this.id AND state = 'RESOLVED');

-- How far a partition has been read, or a receiver has been told.
CREATE TABLE positions (name TEXT PRIMARY KEY, position INTEGER NOT NULL);
