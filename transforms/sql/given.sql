-- The tables that Python fills, each when a model first reads it.

-- From each method's TOML file. in_rules has the analyst's table rules too.
CREATE TABLE in_methods (
    method VARCHAR, family VARCHAR, title VARCHAR, document VARCHAR, first_application_year INTEGER,
    components VARCHAR[], has_pre_tax_rate BOOLEAN, based_on VARCHAR, shares VARCHAR[], settles VARCHAR[],
    reads VARCHAR[], segment VARCHAR, segment_names VARCHAR[], sector_names VARCHAR[], holding_names VARCHAR[],
    caveat VARCHAR, last_decided_year INTEGER);
CREATE TABLE in_segments (method VARCHAR, segment VARCHAR);
CREATE TABLE in_firms (method VARCHAR, ticker VARCHAR, listed_until DATE);
CREATE TABLE in_ciks (ticker VARCHAR, cik BIGINT);
CREATE TABLE in_bonds (method VARCHAR, maturity DATE, quoted_since DATE);
CREATE TABLE in_rules (
    method VARCHAR, parameter VARCHAR, from_year INTEGER, value DOUBLE, unit VARCHAR, citation VARCHAR, adds_to VARCHAR,
    assumed BOOLEAN, choice VARCHAR, for_year INTEGER, first_application_year INTEGER, restates BOOLEAN,
    measure VARCHAR, is_for_one_segment BOOLEAN, holds_until INTEGER);
CREATE TABLE in_restatements (method VARCHAR, restated_in INTEGER, first_restated INTEGER);
CREATE TABLE in_citations (method VARCHAR, parameter VARCHAR, citation VARCHAR);
CREATE TABLE in_windows (
    method VARCHAR, parameter VARCHAR, series VARCHAR, statistic VARCHAR, first_year INTEGER, last_year INTEGER);
CREATE TABLE in_published (
    method VARCHAR, basis VARCHAR, year INTEGER, parameter VARCHAR, value DOUBLE, document VARCHAR,
    second_hand BOOLEAN, may_be_superseded BOOLEAN);
CREATE TABLE in_dispatches (
    method VARCHAR, application_year INTEGER, wacc_after_tax DOUBLE, wacc_before_tax DOUBLE, source VARCHAR);
CREATE TABLE in_steps (method VARCHAR, step VARCHAR, position INTEGER, en VARCHAR);
CREATE TABLE in_notes (method VARCHAR, subject VARCHAR, note VARCHAR);
CREATE TABLE in_study (
    method VARCHAR, parameter VARCHAR, firm VARCHAR, debt_share DOUBLE, levered_beta DOUBLE, printed DOUBLE,
    rating VARCHAR, rating_rank INTEGER, spread DOUBLE);

-- The one shape of a check's row. A check gives the columns that it needs, and this table stays empty. Rows that differ
-- only in their item are one finding.
CREATE TABLE check_row (
    -- Its code: the name of a text in messages.toml.
    text VARCHAR,
    -- Its subject: a rate, or the methods that read a file; a parameter; and a debenture or a firm.
    method VARCHAR, application_year INTEGER, read_by VARCHAR[], parameter VARCHAR, member VARCHAR,
    -- Its facts, which fill the text: the finding's, and this row's. `matters` is false where it is only a note.
    details JSON, item JSON, matters BOOLEAN, effect DOUBLE,
    -- Its correction, if it has one, in the terms of scenario_changes. `changes` is the parameter that it changes,
    -- where that is not the finding's own. `is_guess` is true where the value had to be guessed.
    kind VARCHAR, changes VARCHAR, reference_year INTEGER, date DATE, value DOUBLE, is_guess BOOLEAN,
    -- The sealed reference year that the correction would reopen, with the row's value there.
    rectifies INTEGER, sealed_value DOUBLE,
    -- True for a correction to ANEEL's list itself, with the row's yield there.
    changes_the_list BOOLEAN, listed_as DOUBLE);

-- From messages.toml and figures.toml.
CREATE TABLE in_messages (
    code VARCHAR, filed_as VARCHAR, position INTEGER, severity VARCHAR, blocking BOOLEAN, always BOOLEAN, en VARCHAR,
    either_way BOOLEAN);
CREATE TABLE in_figures (parameter VARCHAR, position INTEGER, settable BOOLEAN);
CREATE TABLE worded (id BIGINT, message VARCHAR, message_pt VARCHAR, statement_pt VARCHAR, remedy_pt VARCHAR,
    listing_pt VARCHAR,
    row_keys VARCHAR[], row_texts VARCHAR[], row_effects DOUBLE[], row_effects_now DOUBLE[], row_series VARCHAR[],
    row_values DOUBLE[], is_estimate BOOLEAN);

-- What was asked.
CREATE TABLE in_scenario (through_year INTEGER, excluded VARCHAR[], settled_until INTEGER, outlook_years INTEGER);
CREATE TABLE in_asked (
    subject VARCHAR, application_year INTEGER, kind VARCHAR, method VARCHAR, reference_year INTEGER, parameter VARCHAR,
    member VARCHAR, date DATE, value DOUBLE);
CREATE TABLE in_pairs (pair INTEGER, parameter VARCHAR, before DOUBLE, after DOUBLE);
CREATE TABLE in_assumptions (method VARCHAR, parameter VARCHAR, value DOUBLE);

-- What the sealed publications say. Those named in_sealed_ are their entries in the ledger.
CREATE TABLE in_publications (
    method VARCHAR, application_year INTEGER, revision INTEGER, published_at TIMESTAMP, wacc_after_tax DOUBLE,
    wacc_before_tax DOUBLE, reason VARCHAR, code_version VARCHAR, seal VARCHAR, path VARCHAR, accepted VARCHAR,
    rests_on VARCHAR[], fault VARCHAR, damage VARCHAR, withdrawn VARCHAR, binds BOOLEAN, valid_from DATE,
    valid_to DATE, period_is_assumed BOOLEAN, starts DATE, result VARCHAR);
CREATE TABLE in_accepted (
    method VARCHAR, application_year INTEGER, revision INTEGER, code VARCHAR, reason VARCHAR, sealed_rate DOUBLE,
    row_keys VARCHAR[]);
CREATE TABLE in_sealed_figures (
    method VARCHAR, application_year INTEGER, revision INTEGER, reference_year INTEGER, parameter VARCHAR, value DOUBLE,
    origin VARCHAR, settled_by VARCHAR, citation VARCHAR, is_own BOOLEAN, binds BOOLEAN, is_shared BOOLEAN,
    observations INTEGER, carries DOUBLE, holds_since INTEGER, reason VARCHAR, rule_from INTEGER);
CREATE TABLE in_sealed_series (
    method VARCHAR, application_year INTEGER, revision INTEGER, code VARCHAR, issuer VARCHAR, cnpj VARCHAR,
    issue_date DATE, issue_year INTEGER, maturity_date DATE, term_days BIGINT, index VARCHAR, index_share DOUBLE,
    spread DOUBLE, incentivised BOOLEAN, pre DOUBLE, dic DOUBLE, proxy_curve BOOLEAN, stated_real_yield DOUBLE,
    real_yield DOUBLE, reason_code VARCHAR, issuer_reason_code VARCHAR, from_analyst BOOLEAN, sheet_row INTEGER,
    doubt VARCHAR, doubt_value DOUBLE);
CREATE TABLE in_sealed_costs (
    method VARCHAR, application_year INTEGER, revision INTEGER, code VARCHAR, issuer VARCHAR, issue_date DATE,
    term_days BIGINT, real_yield DOUBLE, amount DOUBLE, cost_share DOUBLE, from_workbook BOOLEAN,
    is_transmission BOOLEAN, doubt VARCHAR, doubt_value DOUBLE);
CREATE TABLE in_sealed_confirmations (
    method VARCHAR, application_year INTEGER, revision INTEGER, step VARCHAR, paragraph VARCHAR);
CREATE TABLE in_sealed_issuers (
    method VARCHAR, application_year INTEGER, revision INTEGER, binds BOOLEAN, members VARCHAR[], outsiders VARCHAR[],
    passed_over VARCHAR[]);

-- What schedule.py makes.
CREATE TABLE segment_periods (
    segment VARCHAR, application_year INTEGER, valid_from DATE, valid_to DATE, period_is_assumed BOOLEAN);
CREATE TABLE days_in_force (
    segment VARCHAR, method VARCHAR, application_year INTEGER, valid_from DATE, valid_to DATE,
    period_is_assumed BOOLEAN, wacc_after_tax DOUBLE, wacc_before_tax DOUBLE, source VARCHAR, seal VARCHAR, act VARCHAR,
    differs_from_seal BOOLEAN);

CREATE TABLE in_build (release VARCHAR, data_format INTEGER, built_at TIMESTAMP, event INTEGER);
CREATE TABLE in_history (
    event INTEGER, happened_at TIMESTAMP, command VARCHAR, happened VARCHAR, reason VARCHAR, snapshot_ids VARCHAR[],
    open_year INTEGER, transmission DOUBLE, distribution DOUBLE);

-- The raw files. `recency` is higher for the snapshot that wins. `tables` are those that an analyst's file has rows of.
CREATE TABLE in_snapshots (
    id VARCHAR, recency INTEGER, source VARCHAR, subject VARCHAR, dataset VARCHAR, name VARCHAR, address VARCHAR,
    fetched_at TIMESTAMP, sha256 VARCHAR, size BIGINT, rows INTEGER, first_date DATE, last_date DATE, vintage DATE,
    revised_values INTEGER, notes VARCHAR[][], rejected VARCHAR, added_at TIMESTAMP, withdrawn VARCHAR,
    in_force BOOLEAN, tables VARCHAR[]);
-- Each files_DATASET has these columns, for the files in force of that dataset alone, so that no other file touches it.
CREATE TABLE in_files (
    id VARCHAR, recency INTEGER, subject VARCHAR, first_date DATE, vintage DATE, added_at TIMESTAMP);
