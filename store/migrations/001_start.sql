-- +goose Up

-- A result changes only until it is done, failed or cancelled. None is ever deleted: its id is a permalink.
CREATE TABLE results (
    id          TEXT PRIMARY KEY,
    fingerprint BLOB NOT NULL,              -- SHA-256 of the engine's version and the request
    status      TEXT NOT NULL DEFAULT 'queued' CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    held        INTEGER NOT NULL DEFAULT 0, -- wanted by someone other than a cell
    error       TEXT NOT NULL DEFAULT '',
    error_field TEXT NOT NULL DEFAULT '',
    created_at  INTEGER NOT NULL DEFAULT (unixepoch()),
    finished_at INTEGER,
    engine      TEXT NOT NULL,
    request     BLOB NOT NULL,
    body        BLOB                        -- last, so that reading a status does not walk through it
) STRICT;
CREATE INDEX results_by_fingerprint ON results (fingerprint);
CREATE INDEX unfinished_results ON results (status, id) WHERE status IN ('queued', 'running'); -- the queue

CREATE TABLE move_pages (
    result_id TEXT NOT NULL REFERENCES results,
    part      TEXT NOT NULL,    -- '' for the result's own moves, else a path such as 'kernel'
    first     INTEGER NOT NULL, -- how many moves of the part come before this page
    moves     BLOB NOT NULL,
    PRIMARY KEY (result_id, part, first)
) STRICT;

CREATE TABLE notebooks (
    id         TEXT PRIMARY KEY,
    title      TEXT NOT NULL,
    frozen     INTEGER NOT NULL DEFAULT 0, -- a snapshot
    created_at INTEGER NOT NULL DEFAULT (unixepoch()),
    updated_at INTEGER NOT NULL DEFAULT (unixepoch()),
    deleted_at INTEGER
) STRICT;

-- Whoever shows one of these keys owns the notebook. A key is a browser's cookie or the secret of an edit link.
CREATE TABLE edit_keys (
    key_hash    BLOB NOT NULL,
    notebook_id TEXT NOT NULL REFERENCES notebooks ON DELETE CASCADE,
    PRIMARY KEY (key_hash, notebook_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX edit_keys_by_notebook ON edit_keys (notebook_id);

CREATE TABLE cells (
    notebook_id TEXT NOT NULL REFERENCES notebooks ON DELETE CASCADE,
    id          TEXT NOT NULL, -- unique within the notebook, so that copies keep their references
    position    INTEGER NOT NULL,
    version     INTEGER NOT NULL DEFAULT 1, -- rises with each change of content
    pending     INTEGER NOT NULL DEFAULT 0, -- to be run as soon as the cells that it uses are done
    stamp       TEXT NOT NULL DEFAULT '',   -- identifies the input of the last run
    result_id   TEXT REFERENCES results,
    error       TEXT NOT NULL DEFAULT '',   -- why the last run has no result
    error_field TEXT NOT NULL DEFAULT '',
    deleted_at  INTEGER,
    content     BLOB NOT NULL,
    PRIMARY KEY (notebook_id, id)
) STRICT;
CREATE INDEX cells_by_result ON cells (result_id);
