# Each target installs what it lacks. The work is in scripts/.
.PHONY: run build test lint bench

run: build
	@scripts/serve.sh

build:
	@scripts/setup.sh
	@scripts/build-firmware.sh
	@scripts/build-page.sh

test: build
	@scripts/setup.sh --tests
	@scripts/test.sh

lint: build
	@scripts/lint.sh

bench: build
	@scripts/setup.sh --tests
	@scripts/bench.sh
