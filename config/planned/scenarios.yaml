# Copy these keys into config/standard.yaml, and run:
# make archive STUDY=scenarios REPLACE=s5,c5
# The paper has no public program, so the limits stay in seconds, and the EA's rows stay valid.
scenarios:
  c5: {passes: 1}
  runs: 30
  overflow_runs: 5
  # On dsj1000, which has no rent, the three sets are one problem, so each case has fifteen runs.
  thorough:
    runs: 5
