site_name: exactlp
site_description: Exact, proved answers to linear, quadratic and integer programs
use_directory_urls: false # so that the built site also opens from disk
exclude_docs: |
  hooks.py
  notebooks.py
  __pycache__/
hooks: [docs/hooks.py]
extra_css: [site.css]
theme:
  name: material
  font: false
  features: [navigation.sections, navigation.indexes, navigation.footer, content.code.copy]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            separate_signature: true
            merge_init_into_class: true
            inherited_members: true
            heading_level: 3
            filters: ["!^_"]
            members_order: source
markdown_extensions:
  - tables
  - attr_list
  - pymdownx.superfences
  - pymdownx.highlight
  - toc: { permalink: true, toc_depth: 3 }
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Start: index.md
  - Tutorials:
      - tutorials/check-an-answer.md
      - tutorials/prove-and-test.md
      - tutorials/teach-farkas.md
  - How to:
      - Solve and check a model file: how-to/solve.md
      - Build and solve in Python: how-to/python.md
      - Solve a quadratic program: how-to/quadratic.md
      - Solve an integer program: how-to/integer.md
      - Prove a linear claim: how-to/prove.md
      - Judge a solver's answer: how-to/certify.md
      - Solve with data computed in floats: how-to/float-data.md
      - Find why a model is infeasible: how-to/conflict.md
      - Repair an infeasible model: how-to/repair.md
      - Get prices and ranges: how-to/sensitivity.md
      - Find an interior point: how-to/interior.md
      - Use another library's model: how-to/bridges.md
      - Run many models: how-to/batch.md
      - Test a solver or a theorem: how-to/testing.md
      - Export a proof: how-to/export.md
      - Check a proof with Lean: how-to/lean.md
      - Explain a proof: how-to/explain.md
      - Write the dual: how-to/dual.md
      - Set exercises: how-to/exercise.md
  - Course:
      - course/index.md
      - course/1-floats.md
      - course/2-farkas.md
      - course/3-duality.md
      - course/4-vertex.md
      - course/5-repair.md
      - course/6-elimination.md
      - course/7-simplex.md
      - course/8-integers.md
  - Reference:
      - Commands: reference/commands.md
      - Exit statuses and JSON: reference/output.md
      - Python: reference/python.md
      - Bridges: reference/bridges.md
      - exactlp.testing: reference/testing.md
      - Model files: reference/formats.md
      - Solvers' answers: reference/answers.md
      - Batch files: reference/batch.md
      - Explanations: reference/explanations.md
      - Claims: reference/claims.md
      - Certificates: reference/certificates.md
      - Integer certificates: reference/integer-certificates.md
  - Background:
      - What you must trust: background/trust.md
      - Performance: background/performance.md
      - Other measurements: background/measurements.md
      - Reliability: background/reliability.md
      - The integer search: background/integer.md
      - The other searches: background/algorithms.md
      - The published methods: background/methods.md
      - Wei: background/wei.md
      - Popov: background/popov.md
      - Hollatz: background/hollatz.md
      - Murty: background/murty.md
      - The papers' statements, tested: background/theorems.md
      - Architecture: background/architecture.md
  - Contributing: contributing.md
