#!/bin/sh
# Builds archives for Linux, macOS and Windows: scripts/release.sh VERSION [DIR]. Needs tar and zip.
set -eu
case ${1-} in
'' | *[!0-9A-Za-z.+-]*)
	echo "usage: $0 VERSION [DIR]" >&2
	exit 2
	;;
esac
version=$1
mkdir -p -- "${2:-dist}"
out=$(cd -- "${2:-dist}" && pwd)
cd "$(dirname "$0")/.."
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
trap 'exit 1' INT TERM

for target in linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64; do
	name=lzend_${version}_$target
	mkdir "$stage/$name"
	CGO_ENABLED=0 GOOS=${target%_*} GOARCH=${target#*_} \
		go build -tags urfave_cli_no_docs -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/lzend
	cp -R README.md LICENSE solvers.yaml docs "$stage/$name"
	case $target in
	windows_*) (cd "$stage" && zip -qr "$name.zip" "$name") ;;
	*) tar -czf "$stage/$name.tar.gz" -C "$stage" "$name" ;;
	esac
	rm -r "${stage:?}/$name"
done
(cd "$stage" && { sha256sum lzend_* 2>/dev/null || shasum -a 256 lzend_*; } >SHA256SUMS)
mv "$stage"/* "$out"
echo "archives in $out"
