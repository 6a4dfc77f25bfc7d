/* table sealed_confirmations: The confirmed steps that each current publication holds, one row per method, application year and step.
revision: The publication's revision.
step: The step, as in method_steps.
paragraph: The paragraph of the regulation that states it.
*/
SELECT * FROM in_sealed_confirmations ORDER BY ALL
