package work

import "reflect"

// apart is two cache lines, since processors fetch them in pairs.
const apart = 128

// Unshared returns a buffer that lies in no cache line with anything else. The allocator packs small buffers side by
// side, and threads that write to neighbours slow each other almost as if they took turns.
func Unshared[T any](n int) []T {
	margin := 1 + apart/int(reflect.TypeFor[T]().Size())
	return make([]T, margin+n+margin)[margin : margin+n : margin+n]
}
