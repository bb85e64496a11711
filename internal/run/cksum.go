package run

import (
	"fmt"
	"io"
	"os"
)

// cksum returns what POSIX cksum prints for a file on its standard input: a CRC and the size.
// Folders list their files by it, so that a shell script can check them too.
func cksum(name string) (string, error) {
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var crc posixCRC
	size, err := io.Copy(&crc, file)
	if err != nil {
		return "", err
	}
	// The size is summed too, in as few bytes as it takes, the lowest first.
	for rest := size; rest > 0; rest >>= 8 {
		crc.add(byte(rest))
	}
	return fmt.Sprintf("%d %d", ^uint32(crc), size), nil
}

// posixCRC has Ethernet's polynomial, but takes each byte's highest bit first, which hash/crc32 cannot.
type posixCRC uint32

var crcTable = func() (table [256]posixCRC) {
	const polynomial, highestBit = 0x04c11db7, 1 << 31
	for i := range table {
		crc := posixCRC(i) << 24
		for range 8 {
			carries := crc&highestBit != 0
			crc <<= 1
			if carries {
				crc ^= polynomial
			}
		}
		table[i] = crc
	}
	return table
}()

func (c *posixCRC) add(b byte) { *c = *c<<8 ^ crcTable[byte(*c>>24)^b] }

func (c *posixCRC) Write(p []byte) (int, error) {
	for _, b := range p {
		c.add(b)
	}
	return len(p), nil
}
