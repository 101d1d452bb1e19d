# Add this key to the section of config/standard.yaml, and run:
# make archive STUDY=rws REPLACE=s5,cs2sa,rws
# The comparison's timed rows are replaced apart: make archive STUDY=comparison REPLACE=s5,cs2sa,rws
rws:
  share: 1
