// Package measured holds the tests that fit talus to pore pressures measured under a changing water level.
// The readings are outside data, so the tests run only where a shared folder lies beside the checkout.
// docs/case-studies/measured.md describes the records and the results.
package measured
