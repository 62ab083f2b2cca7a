package library

import (
	"go/types"
	"strings"
	"sync"
)

// A Role says what a function does with input. The receiver is argument 0.
type Role uint8

// The roles. A reader is argument 0.
const (
	NoRole     Role = iota
	Decodes         // a number from the first bytes of argument 1
	Encodes         // a number into them
	ReadsSome       // bytes into argument 1, and counts them
	ReadsFull       // as many as argument 1 holds
	ReadsAt         // those from the place that argument 2 gives
	ReadsValue      // and returns it
	ReadsLine       // and returns it with its end
	ReadsFile       // and returns it
	ReadsInto       // a value that the last argument points to
	ParsesInto      // the same, from the text of argument 0
	Peeks           // at as many bytes as argument 1 says, which a later read gives again
	Unreads         // the last byte
	Seeks           // by argument 1
	Buffers         // a reader, and gives the same bytes
	Limits          // one
	Streams         // the text of argument 0 as a reader
	Parses          // the number that argument 0 spells
	Searches        // argument 0, which can make its results whatever its contract allows
	Sums            // argument 0 into a checksum
	Starts          // whether argument 0 starts with argument 1
	Ends            // whether it ends so
	Equals          // whether they are the same
)

// Reads reports whether a function with this role makes numbers or text of what it takes from a reader, or from text.
func (r Role) Reads() bool { return ReadsSome <= r && r <= Peeks }

var roles = []struct {
	role            Role
	packages, names string
}{
	{Decodes, "encoding/binary", "bigEndian.Uint* littleEndian.Uint* ByteOrder.Uint*"},
	{Encodes, "encoding/binary", "bigEndian.PutUint* littleEndian.PutUint* ByteOrder.PutUint*"},
	{ReadsSome, "io bufio bytes strings", "Reader.Read Buffer.Read SectionReader.Read"},
	{ReadsSome, "os net", "File.Read Conn.Read conn.Read PacketConn.ReadFrom UDPConn.ReadFrom UDPConn.ReadFromUDP"},
	{ReadsFull, "io", "ReadFull ReadAtLeast"},
	{ReadsAt, "io os bytes strings", "ReaderAt.ReadAt SectionReader.ReadAt File.ReadAt Reader.ReadAt"},
	{ReadsValue, "io bufio bytes strings", "ByteReader.ReadByte Reader.ReadByte Buffer.ReadByte"},
	{ReadsValue, "io io/ioutil encoding/binary", "ReadAll ReadUvarint ReadVarint"},
	{ReadsValue, "bufio", "Reader.ReadLine Scanner.Text Scanner.Bytes"},
	{ReadsLine, "bufio bytes", "Reader.ReadString Reader.ReadBytes Reader.ReadSlice Buffer.ReadString Buffer.ReadBytes"},
	{ReadsFile, "os io/ioutil", "ReadFile"},
	{ReadsInto, "encoding/binary encoding/json encoding/xml", "Read Decoder.Decode"},
	{ParsesInto, "encoding/binary encoding/json encoding/xml", "Decode Unmarshal"},
	{Peeks, "bufio", "Reader.Peek"},
	{Unreads, "io bufio bytes strings", "ByteScanner.UnreadByte Reader.Unread* Buffer.Unread*"},
	{Seeks, "io os bytes strings", "Seeker.Seek SectionReader.Seek File.Seek Reader.Seek"},
	{Buffers, "bufio", "NewReader NewReaderSize NewScanner"},
	{Buffers, "io encoding/json encoding/xml", "NewSectionReader TeeReader NewDecoder"},
	{Limits, "io", "LimitReader"},
	{Streams, "bytes strings", "NewReader NewBuffer NewBufferString"},
	{Parses, "strconv", "Atoi ParseInt ParseUint"},
	{Searches, "bytes strings", "Index IndexByte IndexAny IndexRune LastIndex LastIndexByte Split SplitN Fields Cut TrimSpace"},
	{Searches, "bytes strings", "Trim TrimLeft TrimRight TrimPrefix TrimSuffix"},
	{Searches, "encoding/binary", "Uvarint Varint"},
	{Sums, "hash/crc32 hash/crc64 hash/adler32", "Checksum*"},
	{Starts, "bytes strings", "HasPrefix"},
	{Ends, "bytes strings", "HasSuffix"},
	{Equals, "bytes", "Equal"},
}

var roleEntries = sync.OnceValue(func() map[string][]entry {
	byPath := map[string][]entry{}
	for _, r := range roles {
		for path := range strings.FieldsSeq(r.packages) {
			for name := range strings.FieldsSeq(r.names) {
				byPath[path] = append(byPath[path], expand(name, &Promise{role: r.role})...)
			}
		}
	}
	return byPath
})

// RoleOf returns what a function does with input. A method of any interface has the role of io's whose name and type it shares.
func RoleOf(fn *types.Func) Role {
	if fn.Pkg() == nil {
		return NoRole
	}
	if found := findIn(roleEntries()[fn.Pkg().Path()], receiverOf(fn), fn.Name(), fn.Exported()); found != nil {
		return found.role
	}
	if recv := fn.Signature().Recv(); recv == nil || !types.IsInterface(recv.Type()) {
		return NoRole
	}
	return readerMethods[fn.Name()+shapeOf(fn.Signature().Params())+shapeOf(fn.Signature().Results())]
}

var readerMethods = map[string]Role{
	"Read([]byte)(int,error)": ReadsSome, "ReadAt([]byte,int64)(int,error)": ReadsAt, "ReadByte()(byte,error)": ReadsValue,
	"UnreadByte()(error)": Unreads, "Seek(int64,int)(int64,error)": Seeks, "Peek(int)([]byte,error)": Peeks,
}

func shapeOf(list *types.Tuple) string {
	var names []string
	for v := range list.Variables() {
		names = append(names, strings.ReplaceAll(v.Type().String(), "uint8", "byte"))
	}
	return "(" + strings.Join(names, ",") + ")"
}
