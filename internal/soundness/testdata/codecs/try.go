package main

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"reflect"
)

type codec interface {
	Encode() []byte
	Decode([]byte)
}

// try encodes random fields that fit their sizes, and decodes random bytes.
func try(c codec, seed uint64, rounds, length int, sizes ...int) {
	random, fields := rand.New(rand.NewPCG(seed, 0)), reflect.ValueOf(c).Elem()
	for range rounds {
		for i, size := range sizes {
			if value := random.Uint64() >> (64 - size); size == 1 {
				fields.Field(i).SetBool(value == 1)
			} else {
				fields.Field(i).SetUint(value)
			}
		}
		show(fields, "Encode", c.Encode())
		input := make([]byte, length)
		for i := range input {
			input[i] = byte(random.Uint32())
		}
		c.Decode(input)
		show(fields, "Decode", input)
	}
}

func show(fields reflect.Value, function string, bytes []byte) {
	values := map[string]uint64{}
	for field, value := range fields.Fields() {
		switch values[field.Name] = 0; {
		case value.Kind() != reflect.Bool:
			values[field.Name] = value.Uint()
		case value.Bool():
			values[field.Name] = 1
		}
	}
	json.NewEncoder(os.Stdout).Encode(struct {
		Function string
		Bytes    []byte
		Fields   map[string]uint64
	}{fields.Type().Name() + "." + function, bytes, values})
}
