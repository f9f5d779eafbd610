// Package fuzz runs every fuzz target of the module for five minutes, under the build tag soak.
package fuzz
