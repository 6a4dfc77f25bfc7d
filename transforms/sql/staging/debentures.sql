/* table debentures: Every known debenture, one row per debenture and issuer, from the analyst's table or else a register: the newest up to the end of the year after its issue, or else the oldest.
from_analyst: True where the row is from the analyst's debentures table.
stated_real_yield: The analyst's own real yield at issue, a fraction a year.
cvm_number: The offering's registration at CVM.
registered_on: The day of that registration.
accrues_from: The day from which it earns interest.
from_cvm: True for a debenture that only CVM has. Its code is made of its number there, and with no issue date it has that of its filing.
void_reason: never_issued or moved_to_another_code, where the register says so; otherwise NULL.
*/
SELECT * EXCLUDE (corrects, rank) FROM debenture_versions WHERE rank = 1 ORDER BY code, cnpj, issuer
