/* table confirmations: The inferred steps of a method that the analyst confirmed, one row each.
step: The step, as in method_steps.
paragraph: The paragraph of the regulation that states it.
*/
SELECT step, paragraph, note, snapshot_id FROM landed_confirmations ORDER BY step
