name: dismatch
description: Check an OWL ontology for redundant concepts
inputs:
  ontology:
    description: The file to check. By default, the inputs in dismatch.toml.
    default: ""
  since:
    description: Report only what has been introduced since this commit or branch.
    default: ""
  fail-on:
    description: The least severity that fails the job (error, warning, info or off). By default, that in dismatch.toml.
    default: ""
  working-directory:
    description: Where to run.
    default: "."
outputs:
  reports:
    description: A folder with review.html, findings.sarif and comment.md.
    value: ${{ runner.temp }}/dismatch-reports
runs:
  using: composite
  steps:
    - id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        echo "hash=$(find Cargo.* pyproject.toml crates -type f | sort | xargs cat | git hash-object --stdin)" >>"$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/dismatch
        key: dismatch-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      # With these, pip takes the wheel of a release, and builds only where there is none.
      env:
        DISMATCH_REPOSITORY: ${{ github.server_url }}/${{ github.action_repository }}
        DISMATCH_REF: ${{ github.action_ref }}
      run: python3 -m pip install --target "$RUNNER_TEMP/dismatch" "$GITHUB_ACTION_PATH"
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/dismatch
        key: ${{ steps.cache.outputs.cache-primary-key }}
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ONTOLOGY: ${{ inputs.ontology }}
        SINCE: ${{ inputs.since }}
        FAIL_ON: ${{ inputs.fail-on }}
      run: |
        [[ -z $SINCE ]] || SINCE=$(bash "$GITHUB_ACTION_PATH/scripts/fetch_since.sh" "$SINCE")
        reports=$RUNNER_TEMP/dismatch-reports
        status=0
        "$RUNNER_TEMP/dismatch/bin/dismatch" check ${SINCE:+"--since=$SINCE"} ${FAIL_ON:+"--fail-on=$FAIL_ON"} \
          --format github --output - --output "$reports/review.html" --output "$reports/findings.sarif" \
          --output "$reports/comment.md" -- ${ONTOLOGY:+"$ONTOLOGY"} || status=$?
        [[ ! -f $reports/comment.md ]] || cat "$reports/comment.md" >>"$GITHUB_STEP_SUMMARY"
        exit $status
