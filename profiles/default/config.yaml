scheduler: greedy
keep-going: true
resources: [compilers=1]
# After a crash or a kill, starting again must just work. Runs are stored atomically, so a stale
# lock or a half-written output protects nothing.
rerun-incomplete: true
nolock: true
quiet: [rules, host, reason]
