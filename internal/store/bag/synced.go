package bag

import (
	"cmp"
	"os"
	"sync"
)

// syncedFile waits for the disk on a goroutine of its own. An SD card can take
// seconds, and neither the agent nor the next chunk should wait for that.
type syncedFile struct {
	*os.File
	requests chan struct{} // one that waits stands for all later ones
	failure  chan error    // closed when the goroutine ends
	close    func() error
}

func newSyncedFile(file *os.File) *syncedFile {
	f := &syncedFile{File: file, requests: make(chan struct{}, 1), failure: make(chan error, 1)}
	f.close = sync.OnceValue(func() error {
		close(f.requests)
		return cmp.Or(<-f.failure, file.Sync(), file.Close())
	})
	go func() {
		defer close(f.failure)
		for range f.requests {
			if err := file.Sync(); err != nil {
				f.failure <- err
				return
			}
		}
	}()
	return f
}

// syncSoon returns the error of an earlier request, if there was one.
func (f *syncedFile) syncSoon() error {
	select {
	case err := <-f.failure:
		return cmp.Or(err, os.ErrClosed)
	default:
	}
	select {
	case f.requests <- struct{}{}:
	default:
	}
	return nil
}
