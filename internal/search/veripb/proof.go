// Package veripb writes a MaxSAT solver's reasoning as a proof in VeriPB 3.0, within the kernel
// that CakePB takes. The steps are streamed to a scratch file; finish.go makes the proof of them,
// and opb.go writes the formula that it is about.
package veripb

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/disk"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/search/sat"
)

const (
	bufferSize = 1 << 16

	// A proof is full at this size, or when it is as large as this part of its disk's free space. Saving it takes a
	// copy, beside the one that was saved before, and other solvers may have proofs too.
	mostBytes = 16 << 30
	diskPart  = 4
)

// freeBytes is replaced by tests, for a disk that is nearly full.
var freeBytes = disk.Free

// A Name is how a variable is spelt: a letter, and a number from 1.
type Name struct {
	Prefix Prefix
	Number uint32
}

// Prefix tells the kinds of variable apart.
type Prefix byte

// The prefixes: of an instance's variable, of the one that says that a soft clause holds, numbered
// by the clause's place, and of one that the proof defines.
const (
	Instance Prefix = 'x'
	Soft     Prefix = 'b'
	Defined  Prefix = 'y'
)

// Proof is a sat.Log. Once a write has failed it drops all further steps, and Write tells why.
type Proof struct {
	file   *scratchFile
	length int64 // of the steps in the file
	frozen bool  // further steps stay in the buffer, since the file goes on with another proof's
	buffer []byte
	err    error
	full   bool
	dir    string
	names  []Name // by the engine's variable

	given, first sat.ID         // constraints of the formula so far, and how many it has at the start
	last         sat.ID         // the latest id
	added        []sat.ID       // the ids that stand in for clauses which joined the formula later
	isAdded      bitset.Counted // the same, while the proof is written
	defined      uint32
	conclusion   conclusion
}

// scratchFile is shared by a proof and its snapshots.
type scratchFile struct {
	*os.File
	users atomic.Int32
}

// New starts a proof whose scratch file is in dir. Where the system allows, that has no name, so
// that not even a crash leaves it behind.
func New(dir string) *Proof {
	p := &Proof{buffer: make([]byte, 0, 2*bufferSize), file: &scratchFile{}, dir: dir}
	p.file.users.Store(1)
	if p.file.File, p.err = os.CreateTemp(dir, atomicfile.TemporaryPrefix); p.err == nil {
		_ = os.Remove(p.file.Name()) // Close tries again
	}
	return p
}

// Snapshot returns the proof so far, which can be concluded and written while this one goes on.
func (p *Proof) Snapshot() *Proof {
	p.flush()
	p.file.users.Add(1)
	snapshot := *p
	snapshot.frozen = true
	snapshot.buffer = nil
	snapshot.names = slices.Clip(p.names)
	return &snapshot
}

// Close gives up the scratch file. It must be called once, for each snapshot too. A nil proof has none.
func (p *Proof) Close() {
	if p != nil && p.file.users.Add(-1) == 0 && p.file.File != nil {
		_ = p.file.Close()
		_ = os.Remove(p.file.Name())
	}
}

// Err tells why steps have been dropped.
func (p *Proof) Err() error {
	if pathErr, ok := errors.AsType[*fs.PathError](p.err); ok {
		return pathErr.Err // the scratch file's name means nothing to users
	}
	return p.err
}

// Full tells why the solver should stop, or returns nil, as it does for a nil proof. A full proof can still be
// concluded and written.
func (p *Proof) Full() error {
	if p == nil || !p.full {
		return nil
	}
	return fmt.Errorf("its proof has reached the limit of %s, or a quarter of the free space in %s",
		memory.Spell(mostBytes), p.dir)
}

// Begin must come first. The formula starts with so many constraints.
func (p *Proof) Begin(constraints int) { p.first, p.last = sat.ID(constraints), sat.ID(constraints) }

// Name names the engine's next variable.
func (p *Proof) Name(name Name) { p.names = append(p.names, name) }

// Given returns the id of the formula's next constraint.
func (p *Proof) Given() sat.ID {
	if p.given < p.first {
		p.given++
		return p.given
	}
	p.added = append(p.added, p.next())
	return p.last
}

func (p *Proof) next() sat.ID {
	p.last++
	if p.last >= math.MaxInt32-2 {
		p.err = cmp.Or(p.err, fmt.Errorf("the proof has more than the limit of %d steps", math.MaxInt32-2))
	}
	return p.last
}

func (p *Proof) put(text string) { p.buffer = append(p.buffer, text...) }

func (p *Proof) putNumber(number uint64) {
	p.buffer = strconv.AppendUint(append(p.buffer, ' '), number, 10)
}

func appendLiteral(line []byte, name Name, negated bool) []byte {
	line = append(line, ' ')
	if negated {
		line = append(line, '~')
	}
	if name.Prefix == Soft {
		line = append(line, '_')
	}
	return strconv.AppendUint(append(line, byte(name.Prefix)), uint64(name.Number), 10)
}

func (p *Proof) putLiteral(l sat.Lit) { p.buffer = appendLiteral(p.buffer, p.names[l.Var()], l&1 == 1) }

func (p *Proof) putIDs(ids []sat.ID) {
	for _, id := range ids {
		p.putNumber(uint64(id))
	}
}

func (p *Proof) endLine() {
	p.put(" ;\n")
	if len(p.buffer) >= bufferSize {
		p.flush()
	}
}

func (p *Proof) flush() {
	if p.frozen {
		return
	}
	if p.err == nil {
		_, p.err = p.file.Write(p.buffer)
	}
	p.length += int64(len(p.buffer))
	p.full = p.full || p.length > min(mostBytes, freeBytes(p.dir)/diskPart)
	p.buffer = p.buffer[:0]
}

// Derive logs a clause that follows by unit propagation.
func (p *Proof) Derive(clause []sat.Lit, hints []sat.ID) sat.ID {
	p.put("rup")
	for _, l := range clause {
		p.put(" 1")
		p.putLiteral(l)
	}
	p.put(" >= 1 : ~")
	p.putIDs(hints)
	p.endLine()
	return p.next()
}

// Delete lets a checker forget derived clauses.
func (p *Proof) Delete(ids []sat.ID) {
	p.put("deld")
	p.putIDs(ids)
	p.endLine()
}

// Definition says that a variable is true exactly if at least so many of some literals are.
type Definition struct {
	IfTrue, IfFalse sat.ID // what follows for the literals in either case
}

// Define names and defines the engine's newest variable.
func (p *Proof) Define(variable sat.Lit, literals []sat.Lit, atLeast int) Definition {
	p.defined++
	p.Name(Name{Defined, p.defined})
	half := func(value sat.Lit, degree int) sat.ID {
		p.put("red")
		p.putNumber(uint64(degree))
		p.putLiteral(variable.Not() ^ value)
		for _, l := range literals {
			p.put(" 1")
			p.putLiteral(l ^ value)
		}
		p.put(" >=")
		p.putNumber(uint64(degree))
		p.put(" :")
		p.putLiteral(variable)
		p.put(" ->")
		p.putNumber(uint64(value))
		p.put(" : subproof\nqed")
		p.endLine()
		p.next() // the checker's, for the negation
		return p.next()
	}
	return Definition{half(0, atLeast), half(1, len(literals)-atLeast+1)}
}

// A Summand is a constraint times a factor or, without a constraint, "this literal is at least 0".
type Summand struct {
	ID      sat.ID
	Factor  uint64 // 0 for 1
	Literal sat.Lit
}

func (p *Proof) putSum(summands []Summand) {
	switch first := summands[0]; {
	case len(summands) > 1: // balanced, since a checker takes quadratic time for a chain
		p.putSum(summands[:len(summands)/2])
		p.putSum(summands[len(summands)/2:])
		p.put(" +")
	case first.ID == 0:
		p.putLiteral(first.Literal)
	case first.Factor > 1:
		p.putNumber(uint64(first.ID))
		p.putNumber(first.Factor)
		p.put(" *")
	default:
		p.putNumber(uint64(first.ID))
	}
}

// Sum logs a sum that is then divided, rounding up.
func (p *Proof) Sum(divisor int, summands ...Summand) sat.ID {
	p.put("pol")
	p.putSum(summands)
	if divisor > 1 {
		p.putNumber(uint64(divisor))
		p.put(" d")
	}
	p.endLine()
	return p.next()
}

// Clause logs a sum of degree 1, as a clause.
func (p *Proof) Clause(summands ...Summand) sat.ID {
	p.put("pol")
	p.putSum(summands)
	p.put(" s")
	p.endLine()
	return p.next()
}
