# Copy these keys into config/standard.yaml, and run:
# make archive STUDY=rws REPLACE=s5,cs2sa,rws
# The comparison's timed rows are replaced apart: make archive STUDY=comparison REPLACE=s5,cs2sa,rws
rws:
  # Chosen by cost alone: the full counts would take 18 core-hours, 14 of them for S5.
  share: 0.5
