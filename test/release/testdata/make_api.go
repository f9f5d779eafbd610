//go:build ignore

// This program stores the export data of each importable package of a checkout. README.md has the command.
package main

import (
	"bytes"
	"log"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

func main() {
	checkout, folder := os.Args[1], os.Args[2]
	loaded, err := packages.Load(&packages.Config{Dir: checkout, Mode: packages.NeedName | packages.NeedTypes}, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		log.Fatal("cannot load the checkout: ", err)
	}
	for _, pkg := range loaded {
		if pkg.Name == "main" || strings.Contains(pkg.PkgPath+"/", "/internal/") || pkg.Types.Scope().Len() == 0 {
			continue
		}
		var data bytes.Buffer
		if err := gcexportdata.Write(&data, nil, pkg.Types); err != nil {
			log.Fatal(err)
		}
		file := filepath.Join(folder, strings.TrimPrefix(pkg.PkgPath, "github.com/snn-agent/")+".export")
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(file, data.Bytes(), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
