-- Every action of a person. Acknowledgements and flags are read from it, and it outlives the deletion of a run.
CREATE TABLE logbook (
  sequence INTEGER PRIMARY KEY AUTOINCREMENT,
  time INTEGER NOT NULL,
  run TEXT,
  action TEXT NOT NULL,
  alert TEXT,
  who TEXT NOT NULL,
  note TEXT NOT NULL,
  what TEXT NOT NULL,
  details TEXT NOT NULL
);
CREATE INDEX logbook_by_run ON logbook (run, alert);

-- The judged tumbling windows of the class "all", so that a run's quality is found without decoding them.
CREATE TABLE verdicts (
  run TEXT NOT NULL,
  end_ms INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  events INTEGER NOT NULL,
  verdict TEXT NOT NULL,
  PRIMARY KEY (run, end_ms)
) WITHOUT ROWID;
