# Tests every push. Once the tests pass, main goes to Pages and a tag becomes a release.
# In the repository's settings, set the source of Pages to "GitHub Actions".
name: CI

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# Runs of one branch take turns, so an older site never replaces a newer one.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.ref != 'refs/heads/main' }}

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian 12 with Node 20, whose Emscripten the project is tested with.
    container:
      image: node:20-bookworm
      options: --init --shm-size=1g
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      # This installs the npm and apt packages that it needs.
      - run: npm test
        env:
          # Firefox refuses to run as root in a home that root does not own.
          HOME: /root

  build:
    if: github.ref == 'refs/heads/main' || startsWith(github.ref, 'refs/tags/v')
    needs: test
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 30
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v6
      - id: pages
        if: github.ref_type == 'branch'
        uses: actions/configure-pages@v6
      - run: npm run build -- engine site
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
          SOURCE_URL: ${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-artifact@v6
        with:
          name: site
          path: dist/site
          if-no-files-found: error

  pages:
    if: github.ref_type == 'branch'
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: site
          path: site
      # A deployment replaces the whole site, and pages elsewhere load these files.
      - name: Put each release under its version
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          tags=$(gh api --paginate "repos/$GH_REPO/releases" --jq \
            '.[] | select((.draft | not) and (.assets | length > 0)) | .tag_name | select(startswith("v"))')
          for tag in $tags; do
            gh release download "$tag" --dir "site/$tag" --clobber
          done
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v5

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: site
          path: site
      - name: Release the script, the iframe's page and the package
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.ref_name }}
        run: |
          if [ ! -d "site/$TAG" ]; then
            echo "::error::The tag $TAG is not the version in package.json."
            exit 1
          fi
          gh release create "$TAG" "site/$TAG"/* --verify-tag --generate-notes
