-- The files that a check or a weighing may read, though no rate does: the curve of a debenture that was taken out, or
-- the register that another one corrects.
SELECT snapshot_id FROM snapshot_reach
UNION SELECT snapshot_id FROM debenture_versions WHERE rank <= 2
UNION SELECT item ->> 'file' FROM suspects
