# The environment of `make setup`, for conda. From the top of the checkout:
#   conda env create --file environment.yml && conda activate ttpkit
name: ttpkit
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
