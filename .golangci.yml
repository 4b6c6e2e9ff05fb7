version: "2"
run:
  allow-serial-runners: true
linters:
  default: standard
  disable: [govet] # go vet runs by itself
  enable: [errorlint, misspell, revive, unconvert]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
