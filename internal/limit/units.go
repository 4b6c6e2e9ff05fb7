package limit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Duration is a flag such as 20m or 30d. A bare number counts seconds.
type Duration time.Duration

// UnmarshalText reads a positive time.
func (d *Duration) UnmarshalText(text []byte) error {
	value, err := time.ParseDuration(string(text))
	if err != nil {
		value, err = time.ParseDuration(string(text) + "s")
	}
	if days, inDays := strings.CutSuffix(string(text), "d"); inDays {
		var count uint64
		count, err = strconv.ParseUint(days, 10, 16)
		value = time.Duration(count) * 24 * time.Hour
	}
	if err != nil || value <= 0 {
		return fmt.Errorf("%q is not a time such as 90s, 20m, 12h or 30d", text)
	}
	*d = Duration(value)
	return nil
}

// Size is a flag such as 8G, where a unit is 1024 of the one before. It is a float, as listings outgrow 2⁶⁴ bytes.
type Size float64

const sizeUnits = "KMGTPE"

// UnmarshalText reads a size with its unit.
func (b *Size) UnmarshalText(text []byte) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(string(text)), "B"), "I")
	if last := len(number) - 1; last > 0 {
		unit := 1 + strings.IndexByte(sizeUnits, number[last])
		value, err := strconv.ParseFloat(strings.TrimSpace(number[:last]), 64)
		value = math.Ldexp(value, 10*unit)
		if err == nil && unit > 0 && value >= 1 && value < math.MaxInt64 {
			*b = Size(value)
			return nil
		}
	}
	return fmt.Errorf("%q is not a size with a unit, such as 500M or 8G", text)
}

func (b Size) String() string {
	unit := "bytes"
	for i := 0; i < len(sizeUnits) && b >= 1024; i++ {
		b, unit = b/1024, sizeUnits[i:i+1]+"B"
	}
	if b >= 1e6 {
		return fmt.Sprintf("%.2g %s", float64(b), unit)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(b)), ".0") + " " + unit
}
