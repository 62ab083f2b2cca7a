package library

import (
	"strconv"
	"strings"
	"sync"
)

// An Action says how a function moves bytes. The receiver is argument 0.
type Action uint8

// The actions. A reader or a writer is argument 0.
const (
	NoAction   Action = iota
	Gets              // a number from the first bytes of argument 1
	Puts              // argument 2 into them
	Appends           // argument 2 to them
	Clones            // argument 0
	Edits             // argument 0 in place
	Looks             // at its arguments, and changes none
	Fails             // the same, and returns an error
	Opens             // a stream on argument 0
	Shows             // what has been written
	TakesByte         // and returns it
	TakesBytes        // as many as argument 1 holds
	TakesValue        // that argument 2 points to, in the order of argument 1
	GivesByte         // argument 1
	GivesBytes        // those of argument 1
	GivesValue        // argument 2, in the order of argument 1
)

// A Transfer is what a function does with bytes.
type Transfer struct {
	Action Action
	// Arguments is how many it has at least, and Size that of its number in bytes.
	Arguments, Size int
	IsBigEndian     bool
}

var actions = []struct {
	action    Action
	arguments int
	names     string
}{
	{Clones, 1, "bytes.Clone slices.Clone strings.Clone"},
	{Edits, 1, "clear slices.Reverse slices.Insert slices.Delete slices.Replace slices.Sort"},
	{Looks, 0, "bytes.Equal bytes.HasPrefix bytes.IndexByte bytes.Buffer.Len bytes.Buffer.Grow bytes.Reader.Len fmt.Sprintf"},
	{Looks, 0, "hash/crc32.Checksum hash/crc32.ChecksumIEEE encoding/hex.EncodeToString"},
	{Fails, 0, "errors.New fmt.Errorf"},
	{Opens, 1, "bytes.NewBuffer bytes.NewReader"},
	{Shows, 1, "bytes.Buffer.Bytes"},
	{TakesByte, 1, "io.ByteReader.ReadByte bufio.Reader.ReadByte bytes.Reader.ReadByte bytes.Buffer.ReadByte"},
	{TakesBytes, 2, "io.ReadFull"},
	{TakesValue, 3, "encoding/binary.Read"},
	{GivesByte, 2, "io.ByteWriter.WriteByte bufio.Writer.WriteByte bytes.Buffer.WriteByte"},
	{GivesBytes, 2, "io.Writer.Write bufio.Writer.Write bufio.Writer.WriteString bytes.Buffer.Write bytes.Buffer.WriteString"},
	{GivesValue, 3, "encoding/binary.Write"},
}

var transfers = sync.OnceValue(func() map[string]Transfer {
	byName := map[string]Transfer{}
	for _, row := range actions {
		for name := range strings.FieldsSeq(row.names) {
			byName[name] = Transfer{Action: row.action, Arguments: row.arguments}
		}
	}
	for order, isBigEndian := range map[string]bool{"bigEndian": true, "littleEndian": false} {
		for _, size := range [...]int{2, 4, 8} {
			name := func(verb string) string {
				return "encoding/binary." + order + "." + verb + "Uint" + strconv.Itoa(8*size)
			}
			byName[name("")] = Transfer{Gets, 2, size, isBigEndian}
			byName[name("Put")] = Transfer{Puts, 3, size, isBigEndian}
			byName[name("Append")] = Transfer{Appends, 3, size, isBigEndian}
		}
	}
	return byName
})

// TransferOf takes a name such as "io.ReadFull" or "bytes.Buffer.Write".
func TransferOf(name string) Transfer { return transfers()[name] }

// OrderOf takes the name of a variable, such as "encoding/binary.BigEndian".
func OrderOf(name string) (isBigEndian, isOrder bool) {
	isBigEndian = name == "encoding/binary.BigEndian"
	return isBigEndian, isBigEndian || name == "encoding/binary.LittleEndian"
}
