# What the jobs run in under --sdm conda. `make lock` copies the pins from requirements.lock.
channels: [conda-forge, nodefaults]
dependencies:
  - python=3.11
  - pip
  - pip:
