# The deployments for a team's process work pool. See docs/server.md.
# The worker runs the installed package, so nothing is built, pushed or pulled.
name: proret-wacc
pull: []

definitions:
  pool: &pool
    name: proret-wacc
  parameters: &parameters
    data_dir: "{{ $WACC_DATA_DIR }}"

deployments:
  - name: proret-wacc-monthly
    entrypoint: flows.pipeline.monthly_ingestion
    tags: [proret-wacc]
    work_pool: *pool
    parameters: *parameters
    schedules:
      - cron: "0 6 5 * *"
        timezone: America/Sao_Paulo
  - name: proret-wacc-annual
    entrypoint: flows.pipeline.february_run
    tags: [proret-wacc]
    work_pool: *pool
    parameters: *parameters
    schedules:
      - cron: "0 7 3,20 2 *"
        timezone: America/Sao_Paulo
  - name: proret-wacc-backfill
    entrypoint: flows.pipeline.backfill
    tags: [proret-wacc]
    work_pool: *pool
    parameters: *parameters
