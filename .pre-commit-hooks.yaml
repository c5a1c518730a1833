- id: dismatch
  name: dismatch
  description: Check the ontology in dismatch.toml for redundant concepts.
  entry: dismatch check
  language: python
  pass_filenames: false
  files: (\.(owl|obo|ofn|omn|owx|ttl|rdf|nt|jsonld|tsv|csv|ya?ml)|catalog-v001\.xml|dismatch[^/]*\.(toml|json|txt))$
