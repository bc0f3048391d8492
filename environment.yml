# conda env create && conda activate apbema
name: apbema
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - jinja2>=3.1
  - jsonschema>=4.18
  - llvmlite>=0.44
  - markupsafe>=2.0
  - matplotlib-base>=3.9  # without Qt
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - platformdirs>=4.0
  - psutil>=5.9
  - pygments>=2.17
  - pyyaml>=6.0
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - --editable .  # and with it Snakemake, which conda-forge lacks
