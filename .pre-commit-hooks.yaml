- id: dismatch
  name: dismatch
  description: Check the ontology in dismatch.toml for redundant concepts.
  entry: dismatch check
  language: python
  pass_filenames: false
  # Inputs are recognised by their content and can have any name, so no pattern would cover them all.
  always_run: true
