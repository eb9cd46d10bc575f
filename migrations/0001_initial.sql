-- Format 1. A released migration is never edited; docs/database.md describes the result.

CREATE TABLE fields (
    id                  INTEGER PRIMARY KEY,
    polynomial          TEXT NOT NULL UNIQUE,  -- monic, as GP prints it
    label               TEXT NOT NULL,         -- empty if the list gave none
    degree              INTEGER NOT NULL,
    discriminant        INTEGER NOT NULL,
    class_number        INTEGER NOT NULL,
    narrow_class_number INTEGER NOT NULL,
    regulator           REAL NOT NULL
);
CREATE INDEX fields_by_discriminant ON fields (discriminant);

CREATE TABLE moduli (
    id        INTEGER PRIMARY KEY,
    field_id  INTEGER NOT NULL REFERENCES fields,
    modulus   TEXT NOT NULL,
    N         INTEGER,                         -- NULL unless the modulus is N*O_K
    norm      INTEGER NOT NULL,
    classes   INTEGER NOT NULL,                -- the order of the narrow ray class group
    structure TEXT NOT NULL,                   -- its invariants, such as [6,2]
    UNIQUE (field_id, norm, modulus)
);

-- Class c is the product of the ideals to the powers (c / stride) % relative_order.
CREATE TABLE generators (
    modulus_id     INTEGER NOT NULL REFERENCES moduli,
    position       INTEGER NOT NULL,           -- from 1
    ideal          TEXT NOT NULL,
    relative_order INTEGER NOT NULL,
    stride         INTEGER NOT NULL,
    PRIMARY KEY (modulus_id, position)
) WITHOUT ROWID;

-- A job commits together with all its values, and is the checkpoint.
CREATE TABLE jobs (
    id         INTEGER PRIMARY KEY,
    modulus_id INTEGER NOT NULL REFERENCES moduli,
    s          INTEGER NOT NULL,
    scope      TEXT NOT NULL,                  -- 'all', or 'principal' for class 0 alone
    engine     TEXT NOT NULL,
    checksum   INTEGER NOT NULL,
    UNIQUE (modulus_id, s)
);

-- numerator and denominator have no affinity: an integer if it fits in 64 bits, else decimal text.
CREATE TABLE job_values (
    job_id      INTEGER NOT NULL REFERENCES jobs,
    class       INTEGER NOT NULL,
    numerator   NOT NULL,
    denominator NOT NULL,
    PRIMARY KEY (job_id, class)
) WITHOUT ROWID;

-- A failure stays until its job is stored. The modulus is empty if the whole field failed.
CREATE TABLE failures (
    polynomial TEXT NOT NULL,
    modulus    TEXT NOT NULL,
    s          INTEGER NOT NULL,
    message    TEXT NOT NULL,
    PRIMARY KEY (polynomial, modulus, s)
) WITHOUT ROWID;

CREATE VIEW zeta_values AS
SELECT f.label, f.degree, f.discriminant, f.polynomial, m.N, m.modulus, j.s, v.class,
       coalesce((
           SELECT group_concat(g.ideal || coalesce('^' || nullif(v.class / g.stride % g.relative_order, 1), ''), '*')
           FROM generators AS g  -- read along its key, so by position
           WHERE g.modulus_id = m.id AND v.class / g.stride % g.relative_order > 0
       ), '1') AS ideal,
       v.numerator, v.denominator, m.norm
-- CROSS JOIN fixes the order of the loops, in which every step has an index.
FROM fields AS f
CROSS JOIN moduli AS m ON m.field_id = f.id
CROSS JOIN jobs AS j ON j.modulus_id = m.id
CROSS JOIN job_values AS v ON v.job_id = j.id;
