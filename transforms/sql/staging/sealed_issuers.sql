/* table sealed_issuers: What each current publication held of the other issuers and debentures that it saw, one row per method and application year.
revision: The publication's revision.
members: The CNPJ roots that it held to be of the method's segment.
outsiders: Those that a ruling or ANEEL's list put outside it.
passed_over: The codes of the register's debentures that were no candidates for its sample.
*/
SELECT * FROM in_sealed_issuers ORDER BY method, application_year
