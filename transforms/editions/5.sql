-- What a seal of edition 5 or earlier was computed with, in place of today's macros of the same names.

-- Without ANEEL's list, a year that ANEEL had decided took our own sample of debentures.
CREATE OR REPLACE MACRO decided_years_need_the_list() AS false;
