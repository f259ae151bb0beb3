# The targets are described in docs/development.md. Tools are installed into .tools/.

GOLANGCI_VERSION := v2.12.2
GOLANGCI := .tools/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
VENV := .tools/venv
VENV_READY := $(VENV)/.installed

# One set of flags for all builds, wherever the tree is, so that they share Go's cache.
export CGO_ENABLED := 0
export GOFLAGS := $(sort -trimpath -buildvcs=false $(GOFLAGS))
export LRH := $(CURDIR)/bin/lrh
export APIDIFF := .tools/apidiff-$(APIDIFF_VERSION)/apidiff
export PYTHON := $(abspath $(VENV))/bin/python

.PHONY: build test lint lint-go lint-scripts check-symbols test-go test-race test-python test-long test-pdf \
	test-slurm bench bench-slow records notebooks dist clean test-programs

build:
	go build -o bin/lrh ./cmd/lrh

# Downloads overlap with compiling, and one failure does not hide the others.
test:
	@$(MAKE) --no-print-directory --keep-going --jobs=3 $(if $(filter output-sync,$(.FEATURES)),--output-sync=target) \
		test-python test-go lint test-race

lint: lint-go lint-scripts check-symbols

lint-go: $(GOLANGCI) build
	@unformatted=$$(gofmt -l $$(git ls-files '*.go' | grep -v /testdata/)); \
		test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GOLANGCI) run --build-tags long,pdf ./...

lint-scripts: $(VENV_READY)
	$(VENV)/bin/shellcheck .ci/run $$(git ls-files '*.sh' '*.sbatch')
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy

check-symbols: build
	tools/check-symbols.sh

# The linter runs go vet, whose analysis of all dependencies is too slow to repeat here.
test-go: build test-programs
	go test -vet=off ./...

# The detector needs cgo and a second compile of all that the tests import, so what is not ours
# is not optimised. Code that only hands work to goroutines runs the tests named for that.
RACE := CGO_ENABLED=1 go test -race -vet=off $(foreach packages,github.com gonum.org codeberg.org golang.org/x lrh/symbols,\
	-gcflags='$(packages)/...=-N -l -dwarf=false')
test-race: build test-programs
	$(RACE) $(addprefix ./kernel/internal/,jupyter origin progress repl stdio wire) ./lrhlib/internal/progress
	$(RACE) -run 'Race|Racing|OutOfMemory|Goroutine|Concurren|Interrupt|Stop|Cores|IsSplit|Streams|InverseTimes|ArithmeticsAgree|OrderTwoIsTAP' \
		./kernel/cell/... ./kernel/internal/session \
		$(addprefix ./lrhlib/internal/,algebra/linalg graphs/enum lattices/... models/finite)

test-python: build test-programs $(VENV_READY) $(APIDIFF)
	$(PYTHON) -m pytest --numprocesses 2 --dist loadfile --durations 5

test-programs:
	@tools/need.sh "gcc libc6-dev" gcc clang
	@tools/need.sh graphviz gvpr
	@tools/need.sh nauty nauty-multig multig
	@test -n "$(CHROMIUM)" || tools/need.sh chromium chromium chromium-browser google-chrome

test-long:
	go test -tags long -run '^TestLong' -timeout 0 -p 1 ./...

test-pdf:
	@tools/need.sh "texlive-latex-base texlive-latex-recommended texlive-pictures" pdflatex
	go test -tags pdf -run '^TestPDF' ./...

test-slurm: build
	tests/slurm/run.sh

bench: build $(VENV_READY)
	@tools/need.sh nauty nauty-multig multig
	bench/run.sh

bench-slow: build $(VENV_READY)
	$(PYTHON) bench/records.py slow cores
	$(PYTHON) bench/longrange.py

records: build $(VENV_READY)
	$(PYTHON) bench/records.py records

notebooks: build $(VENV_READY)
	$(PYTHON) tools/notebook.py store

dist: $(VENV_READY)
	$(PYTHON) tools/dist.py

clean:
	rm -rf bin build dist .tools

$(VENV_READY): tools/requirements.txt
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --no-compile --requirement $<
	touch $@

$(APIDIFF): | build
	GOBIN="$(abspath $(@D))" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# Compiling the linter takes far longer than running it, so most of it is not optimised.
# It waits for the build, or both would compile the standard library.
$(GOLANGCI): | build
	GOBIN="$(abspath $(@D))" go install -gcflags='github.com/...=-N -l -dwarf=false' -ldflags='-s -w' \
		github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
