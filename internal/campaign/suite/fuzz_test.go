package suite_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/testenv"
)

func addSamples(f *testing.F, name string) {
	f.Helper()
	for _, release := range []string{"format1", "release4", "release5"} {
		f.Add(testenv.Contents(f, testenv.Root(), "testdata", release, name))
	}
}

// A spec is either refused, or has instances.
func FuzzSpec(f *testing.F) {
	addSamples(f, "spec.yaml")
	f.Fuzz(func(t *testing.T, contents string) {
		if spec, err := suite.LoadSpec(testenv.File(t, t.TempDir(), "spec.yaml", contents)); err == nil {
			require.NotEmpty(t, spec.Instances)
		}
	})
}

// A manifest is either refused, or names no file outside its folder.
func FuzzManifest(f *testing.F) {
	addSamples(f, filepath.Join("suite", suite.ManifestName))
	f.Add(`{"format":1,"instances":[{"file":"../x.wcnf.xz"}]}`)
	f.Fuzz(func(t *testing.T, contents string) {
		manifest, err := suite.ReadManifest(filepath.Dir(testenv.File(t, t.TempDir(), suite.ManifestName, contents)))
		if err != nil {
			return
		}
		for _, instance := range manifest.Instances {
			require.True(t, filepath.IsLocal(instance.File), instance.File)
		}
	})
}
