-- What a seal of edition 4 or earlier was computed with, in place of today's macros of the same names.

-- ANEEL's workbook covered every year that had a header, though its column could not be read.
CREATE OR REPLACE MACRO is_covered_year(basis, parameter) AS
    basis = 'reference' OR basis = 'left' AND parameter LIKE 'figures %';
