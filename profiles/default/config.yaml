scheduler: greedy
keep-going: true
# After a crash or a kill, starting again must just work, without --unlock.
rerun-incomplete: true
nolock: true
show-failed-logs: true
quiet: [host]
