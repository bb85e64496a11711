package network

import "treegraft/internal/model"

// lastUnnamedFormat is the last whose models hold the weights in a row, without names or shapes.
const lastUnnamedFormat = 2

// unnamedWidth is the width of everything in those models.
const unnamedWidth = 128

// decodeUnnamed reads the number of layers, the atoms' weights and scales, and then each dense layer, panel by panel.
func decodeUnnamed(d *model.Decoder, shape Shape) *Network {
	shape.Widths = Widths{Layers: d.Int(maxLayers), Word: unnamedWidth, State: unnamedWidth, Role: unnamedWidth}
	steps := d.Bytes()
	if !d.Require(shape.Layers > 0 && len(steps) == shape.Atoms*unnamedWidth) {
		return nil
	}
	var scales []byte
	for range shape.Atoms {
		scales = appendFloats(scales, d.Float())
	}
	n := blank(shape)
	n.tables[atomsName].setQuantized(steps, scales)

	names := []string{tagsName, rolesName, queryName, labelsName}
	for layer := range shape.Layers {
		input, recurrent := lstmNames(layer)
		names = append(names, input, recurrent[rightward], recurrent[leftward])
	}
	for _, name := range names {
		for _, p := range n.denses[name].parameters() {
			for i := range p.weights {
				p.weights[i] = d.Float()
			}
		}
	}
	n.pack()
	return n
}
