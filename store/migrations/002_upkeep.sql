-- +goose Up

-- Who waits for an unfinished result, apart from cells. results.held stands for those who gave no name.
CREATE TABLE holds (
    result_id TEXT NOT NULL REFERENCES results ON DELETE CASCADE,
    holder    BLOB NOT NULL, -- SHA-256 of the result's id and the holder's name
    PRIMARY KEY (result_id, holder)
) STRICT, WITHOUT ROWID;

-- The results that nobody has opened. Those from before this table count as opened, since nobody knows.
CREATE TABLE unopened (
    result_id TEXT PRIMARY KEY REFERENCES results ON DELETE CASCADE,
    asked_at  INTEGER NOT NULL DEFAULT (unixepoch()) -- when it was last submitted
) STRICT, WITHOUT ROWID;

-- The ids of the results and notebooks that the operator has removed.
CREATE TABLE removed (
    id         TEXT PRIMARY KEY,
    removed_at INTEGER NOT NULL DEFAULT (unixepoch())
) STRICT, WITHOUT ROWID;

-- An unlisted notebook is not among those of its owners, but keeps its address.
ALTER TABLE notebooks ADD COLUMN unlisted INTEGER NOT NULL DEFAULT 0;

-- From here on, a done result whose body is empty has it in move_pages, in order, as the part '#body'.
