package dxf

import "strings"

// The groups that tie an insert to its clipping boundary.
const (
	codeEntryName  = 3 // in a dictionary
	codeHandle     = 5
	codeDictionary = 360 // the handle of an entity's extension dictionary
)

const clippedRemark = "read whole, without the clipping (XCLIP) that may hide part of the block in the drawing"

// clippingDictionaries returns the handles of the extension dictionaries that hold a clipping boundary.
// They stand after the entities, so a copy of the scanner reads ahead for them.
func clippingDictionaries(s scanner) map[string]bool {
	const entry = "ACAD_FILTER"
	if !strings.Contains(s.rest, entry) {
		return nil
	}
	found, handle := map[string]bool{}, ""
	for s.next() && len(found) < maxStored {
		switch {
		case s.code == codeEntity:
			handle = ""
		case s.code == codeHandle:
			handle = s.value
		case s.code == codeEntryName && s.value == entry && handle != "":
			found[strings.ToUpper(handle)] = true
		}
	}
	return found
}
