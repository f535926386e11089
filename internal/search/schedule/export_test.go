package schedule

// Waiting counts the tasks that are queued for a core.
func (s *Scheduler) Waiting() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.waiting)
}
