-- Format 2. A released migration is never edited; docs/database.md describes the result.

-- SQLite reuses the id of a deleted row, and sqlite3 does not enforce references. So a row that outlived its
-- parent would pass to the next one. Those that format 1 left go first.
DELETE FROM moduli WHERE field_id NOT IN (SELECT id FROM fields);
DELETE FROM generators WHERE modulus_id NOT IN (SELECT id FROM moduli);
DELETE FROM jobs WHERE modulus_id NOT IN (SELECT id FROM moduli);
DELETE FROM job_values WHERE job_id NOT IN (SELECT id FROM jobs);

CREATE TRIGGER delete_field AFTER DELETE ON fields BEGIN
    DELETE FROM moduli WHERE field_id = old.id;
    DELETE FROM failures WHERE polynomial = old.polynomial;
END;

CREATE TRIGGER delete_modulus AFTER DELETE ON moduli BEGIN
    DELETE FROM generators WHERE modulus_id = old.id;
    DELETE FROM jobs WHERE modulus_id = old.id;
END;

CREATE TRIGGER delete_job AFTER DELETE ON jobs BEGIN
    DELETE FROM job_values WHERE job_id = old.id;
END;

DROP VIEW IF EXISTS zeta_values;
CREATE VIEW zeta_values AS
SELECT f.label, f.degree, f.discriminant, f.polynomial, m.N, m.modulus, j.s, v.class,
       CASE v.class WHEN 0 THEN '1' ELSE (
           -- Each step appends the power of the next generator, so the order is that of the positions.
           WITH RECURSIVE product(position, rest, ideal) AS (
               SELECT 1, v.class, ''
               UNION ALL
               SELECT p.position + 1, p.rest / g.relative_order, p.ideal || CASE p.rest % g.relative_order
                   WHEN 0 THEN ''
                   WHEN 1 THEN '*' || g.ideal
                   ELSE '*' || g.ideal || '^' || (p.rest % g.relative_order) END
               FROM product AS p CROSS JOIN generators AS g ON g.modulus_id = m.id AND g.position = p.position
               WHERE p.rest > 0
           )
           SELECT substr(ideal, 2) FROM product WHERE rest = 0
       ) END AS ideal,
       v.numerator, v.denominator, m.norm
-- CROSS JOIN fixes the order of the loops, in which every step has an index.
FROM fields AS f
CROSS JOIN moduli AS m ON m.field_id = f.id
CROSS JOIN jobs AS j ON j.modulus_id = m.id
CROSS JOIN job_values AS v ON v.job_id = j.id;
